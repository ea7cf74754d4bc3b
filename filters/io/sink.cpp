#include "filters/io/sink.hpp"

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"

namespace quire {
namespace {

constexpr std::size_t sink_buffer = 128 << 10;
constexpr std::size_t least_kernel_copy = 32 << 10;

}  // namespace

void Sink::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > sink_buffer) flush();
  if (bytes.size() <= sink_buffer) {
    buffer_ += bytes;
    return;
  }
  write_all(fd_, bytes);
  flushed_ += bytes.size();
}

void Sink::copy(int from, std::uint64_t offset, std::uint64_t length) {
  if (length < least_kernel_copy) {
    std::string bytes(length, '\0');
    if (read_at(from, offset, bytes) != length) throw Failure("A file ended while it was being copied.");
    write(bytes);
    return;
  }
  flush();
  copy_range(from, offset, length, fd_);
  flushed_ += length;
}

void Sink::flush() {
  write_all(fd_, buffer_);
  flushed_ += buffer_.size();
  buffer_.clear();
}

}  // namespace quire
