#include "filters/io/sink.hpp"

#include "core/system/descriptor.hpp"

namespace quire {
namespace {

constexpr std::size_t sink_buffer = 128 << 10;

}  // namespace

void Sink::write(std::string_view bytes) {
  if (!try_write(bytes)) throw escape_refusal();
}

bool Sink::try_write(std::string_view bytes) {
  if (watch_.ends_in(bytes)) return false;
  write_unchecked(bytes);
  return true;
}

void Sink::write_unchecked(std::string_view bytes) {
  watch_.advance(bytes);
  if (buffer_.size() + bytes.size() > sink_buffer) flush();
  if (bytes.size() <= sink_buffer) {
    buffer_ += bytes;
    return;
  }
  write_all(fd_, bytes);
  flushed_ += bytes.size();
}

void Sink::copy(const CleanRange& range) {
  if (watch_.ends_in(range.head_)) throw escape_refusal();
  watch_.advance(range.tail_);
  flush();
  copy_range(range.fd_, range.offset_, range.length_, fd_);
  flushed_ += range.length_;
}

void Sink::flush() {
  write_all(fd_, buffer_);
  flushed_ += buffer_.size();
  buffer_.clear();
}

}  // namespace quire
