#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "daemon/printers/ppd.hpp"

namespace quire {

/// The words of an option's or a choice's name and text. Few names are standard, so this is how Quire tells
/// what an option is for. "KMDuplex" has the words "km" and "duplex", and "2holes" has "2" and "holes".
class PpdWords {
 public:
  explicit PpdWords(std::string_view text);
  explicit PpdWords(const PpdOption& option);
  /// What follows a slash in the text is left out. It tells where a staple goes on a landscape page.
  explicit PpdWords(const PpdChoice& choice);

  /// Whether it has any of these runs of whole words. One that ends in `*` may stop within a word.
  [[nodiscard]] bool has(std::initializer_list<std::string_view> phrases) const;

 private:
  /// In lower case, each between spaces.
  std::string words_;
};

/// Whether the choice's code has any of these, which are in lower case and without white space.
bool sends(const PpdChoice& choice, std::initializer_list<std::string_view> codes);

bool switches_off(const PpdChoice& choice);
/// Whether the choice leaves the matter to the printer's own settings.
bool leaves_to_printer(const PpdChoice& choice);
/// Whether the choice does no more than say "on".
bool switches_on(const PpdChoice& choice);

/// Whether the choice makes the printer lay pages out as a booklet, which Quire's sheets are already.
bool imposes(const PpdOption& option, const PpdChoice& choice);

/// The first of the option's choices for which `wanted` holds, or null.
template <class Test>
const PpdChoice* first_choice(const PpdOption& option, Test wanted) {
  for (const PpdChoice& choice : option.choices) {
    if (wanted(choice)) return &choice;
  }
  return nullptr;
}

}  // namespace quire
