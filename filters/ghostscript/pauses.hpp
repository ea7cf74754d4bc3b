#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/policy/break_rule.hpp"

namespace quire {

/// PostScript that replaces operators in systemdict, where `bind` and `systemdict /NAME get` find them too.
/// Each replacement prints a notice, which pauses the interpreter, and then runs the real operator once.
/// It also defines `quire-page-notice`, which says how many pages the device has put out, `quire-run`, which
/// runs standard input, `quire-show-page`, and `quire-last-page`, which puts out a sheet that the program's
/// own n-up has left half full.
std::string pause_prologue(const std::vector<BreakRule>& rules);

/// Whether operands, as a notice spells them, match a rule's patterns. Numbers are compared by value.
bool operands_match(const std::vector<std::string>& patterns, const std::vector<std::string>& operands);

/// Picks the notices out of all that the interpreter prints.
class NoticeReader {
 public:
  /// Gets "pages" and a count; "error" and what it was; "missing" and an operator's name; or "operator", its
  /// name and its operands.
  using Listener = std::function<void(const std::vector<std::string>& fields)>;

  explicit NoticeReader(Listener listener) : listener_(std::move(listener)) {}
  void take(std::string_view output);

 private:
  Listener listener_;
  std::string notice_;
  bool inside_ = false;
};

}  // namespace quire
