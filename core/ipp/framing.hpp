#pragma once

#include <cstddef>
#include <string_view>

namespace quire {

/// libcups 2.4.2 recurses on nested collections without a limit, so bytes are walked before it sees them.
struct IppLimits {
  std::size_t bytes = 1 << 20;
  std::size_t values = 20000;
  std::size_t depth = 8;
  /// If this is false, only the end and the size are looked for, and the bytes must not go to libcups.
  bool check_structure = true;
};

/// For a printer's answer, which is read an attribute at a time so that a malformed one spoils no other.
inline constexpr IppLimits printer_answer_limits{.values = 60000, .check_structure = false};

/// Finds where the attribute section of an IPP message ends (RFC 8010 section 3.1), as its bytes arrive.
class IppFraming {
 public:
  enum class State { incomplete, complete, malformed, too_large, too_deep };

  explicit IppFraming(IppLimits limits = {}) : limits_(limits) {}

  /// `message` is all that has arrived so far, from its first byte. The walk resumes where it stopped.
  State walk(std::string_view message);
  /// Once complete: the length of the section, and so the offset of the document.
  [[nodiscard]] std::size_t length() const { return position_; }

 private:
  State take_value(unsigned char tag, std::size_t name_length);

  IppLimits limits_;
  State state_ = State::incomplete;
  std::size_t position_ = 8;
  std::size_t values_ = 0;
  std::size_t depth_ = 0;
  bool in_group_ = false;
};

}  // namespace quire
