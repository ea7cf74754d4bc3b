#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace quire {

/// Buffered output to a descriptor that it does not own. What has not been flushed is dropped with it.
class Sink {
 public:
  explicit Sink(int fd) : fd_(fd) {}

  void write(std::string_view bytes);
  /// Part of a file. A large part does not pass through this process.
  void copy(int from, std::uint64_t offset, std::uint64_t length);
  void flush();

  [[nodiscard]] std::uint64_t position() const { return flushed_ + buffer_.size(); }

 private:
  int fd_;
  std::string buffer_;
  std::uint64_t flushed_ = 0;
};

}  // namespace quire
