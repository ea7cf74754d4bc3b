#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "filters/io/escape.hpp"

namespace quire {

/// Buffered output to a descriptor that it does not own. What has not been flushed is dropped with it.
/// Only `write_unchecked` lets an escape through, so a writer that overlooks one fails its job.
class Sink {
 public:
  explicit Sink(int fd) : fd_(fd) {}

  /// Throws a Failure if the bytes hold an escape or complete one.
  void write(std::string_view bytes);
  /// Writes nothing and returns false in that case.
  [[nodiscard]] bool try_write(std::string_view bytes);
  /// For our own job control, and for scratch files that no printer gets.
  void write_unchecked(std::string_view bytes);
  /// Like `write`, but the kernel does the copying.
  void copy(const CleanRange& range);
  void flush();

  [[nodiscard]] std::uint64_t position() const { return flushed_ + buffer_.size(); }

 private:
  int fd_;
  std::string buffer_;
  std::uint64_t flushed_ = 0;
  EscapeWatch watch_;
};

}  // namespace quire
