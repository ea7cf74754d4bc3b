#pragma once

#include <span>
#include <string>

#include "core/policy/document_format.hpp"
#include "filters/io/waiter.hpp"

namespace quire {

/// A document whose format has been recognised: a file, or a pipe that may still be filling.
class Input {
 public:
  /// Reads only as much of the source as is needed to recognise the format.
  Input(Descriptor source, Waiter& waiter);

  [[nodiscard]] DocumentFormat format() const { return recognised_.format; }

  /// Returns the offset at which the document starts, after any PJL or other wrapping.
  [[nodiscard]] std::size_t offset() const { return recognised_.offset; }
  [[nodiscard]] std::string_view head() const { return head_; }
  [[nodiscard]] bool arriving() const { return arriving_; }

  // A reader takes the document in one of three ways.

  /// Returns the document as a file, after waiting for all of it to arrive.
  Descriptor take_file();
  /// Reads the next piece of the document, starting at `offset()`, while the rest may still be arriving.
  std::size_t read(std::span<char> into);
  /// Returns the document for a child process to read: a file positioned at `offset()`, and the pipe, if any,
  /// that continues it.
  std::pair<Descriptor, Descriptor> take_in_two();

 private:
  std::size_t read_source(std::span<char> into);
  [[nodiscard]] Descriptor head_as_file() const;

  Descriptor source_;
  Waiter* waiter_;
  bool arriving_;
  std::string head_;
  std::size_t head_taken_ = 0;
  Recognised recognised_;
};

}  // namespace quire
