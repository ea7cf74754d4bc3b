#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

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

/// An operator with all that belongs to it, as views of the job.
struct PclXlCommand {
  unsigned tag = 0;
  std::string_view bytes;
  /// Each attribute's name and its value, which starts with the value's tag.
  std::vector<std::pair<unsigned, std::string_view>> attributes;
  std::string_view data;

  /// An attribute's value without its tag and its length. It is empty if there is no such attribute.
  [[nodiscard]] std::string_view value(unsigned name) const;
  /// One number of a value of whole numbers, or 0.
  [[nodiscard]] int number(unsigned name, std::size_t index = 0) const;
};

/// Walks PCL XL in its little-endian binding. Any bytes are safe to pass: what is malformed throws a Failure.
class PclXlReader {
 public:
  /// `job` may be wrapped in PJL, and has to outlive the reader.
  explicit PclXlReader(std::string_view job);

  /// Nothing after EndSession.
  std::optional<PclXlToken> next();
  /// The same, a command at a time. Returns false after EndSession.
  bool next(PclXlCommand& command);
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
