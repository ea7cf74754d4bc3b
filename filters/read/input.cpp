#include "filters/read/input.hpp"

#include <unistd.h>

#include "core/system/files.hpp"

namespace quire {

Input::Input(Descriptor source, Waiter& waiter)
    : source_(std::move(source)), waiter_(&waiter), arriving_(!is_regular_file(source_.get())) {
  std::string block(recognition_window, '\0');
  while (!recognised_.certain) {
    const std::size_t count = read_source(std::span(block).first(recognition_window - head_.size()));
    if (count == 0) break;
    head_.append(block, 0, count);
    recognised_ = recognise_format(head_);
  }
  head_taken_ = offset();
}

std::size_t Input::read_source(std::span<char> into) {
  if (arriving_) waiter_->await(source_.get());
  return read_some(source_.get(), into);
}

std::size_t Input::read(std::span<char> into) {
  if (head_taken_ == head_.size()) return read_source(into);
  const std::size_t count = head_.copy(into.data(), into.size(), head_taken_);
  head_taken_ += count;
  return count;
}

Descriptor Input::head_as_file() const {
  Descriptor file = make_scratch_file();
  write_all(file.get(), head_);
  return file;
}

Descriptor Input::take_file() {
  if (!arriving_) return std::move(source_);
  Descriptor file = head_as_file();
  std::string block(256 << 10, '\0');
  while (const std::size_t count = read_source(block)) write_all(file.get(), {block.data(), count});
  return file;
}

std::pair<Descriptor, Descriptor> Input::take_in_two() {
  Descriptor file = arriving_ ? head_as_file() : std::move(source_);
  if (lseek(file.get(), static_cast<off_t>(offset()), SEEK_SET) < 0) fail_system("read the document");
  return {std::move(file), std::move(source_)};
}

}  // namespace quire
