#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace quire {

/// An operator, a value, an attribute's name, embedded data or a blank.
struct PclXlToken {
  unsigned tag = 0;
  /// Where its tag is in `PclXlReader::stream()`.
  std::size_t offset = 0;
  /// The attribute that it names, whose value is the token before it.
  std::optional<unsigned> attribute;

  [[nodiscard]] bool is_operator() const { return tag > 0x40 && tag < 0xc0; }
};

/// Walks PCL XL in its little-endian binding. Any bytes are safe to pass: what is malformed throws a Failure.
class PclXlReader {
 public:
  /// `job` may be wrapped in PJL, and has to outlive the reader.
  explicit PclXlReader(std::string_view job);

  /// Nothing after EndSession.
  std::optional<PclXlToken> next();
  /// From the stream's header to the end of the last token read.
  [[nodiscard]] std::string_view stream() const { return job_.substr(0, at_); }

 private:
  std::string_view take(std::size_t size);
  std::size_t take_number(std::size_t size);

  std::string_view job_;
  std::size_t at_ = 0;
  bool ended_ = false;
};

}  // namespace quire
