#include "daemon/printers/ppd_words.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {
namespace {

enum class CharacterKind { other, small, capital, digit };

CharacterKind kind_of_character(char c) {
  using enum CharacterKind;
  return c >= 'a' && c <= 'z' ? small : c >= 'A' && c <= 'Z' ? capital : c >= '0' && c <= '9' ? digit : other;
}

bool is_named(const PpdChoice& choice, std::initializer_list<std::string_view> names) {
  const std::string name = ascii_lower(choice.name);
  const std::string text = ascii_lower(trim(choice.text));
  return std::any_of(names.begin(), names.end(), [&](auto each) { return each == name || each == text; });
}

}  // namespace

PpdWords::PpdWords(std::string_view text) : words_(" ") {
  using enum CharacterKind;
  CharacterKind before = other;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const CharacterKind kind = kind_of_character(text[index]);
    const bool small_follows = index + 1 < text.size() && kind_of_character(text[index + 1]) == small;
    const bool goes_on = kind == capital ? before == capital && !small_follows
                                         : kind == before || (kind == small && before == capital);
    if (!goes_on && !words_.ends_with(' ')) words_ += ' ';
    if (kind != other) words_ += text[index];
    before = kind;
  }
  words_ = ascii_lower(words_.ends_with(' ') ? words_ : words_ + ' ');
}

PpdWords::PpdWords(const PpdOption& option) : PpdWords(option.name) {
  words_ += PpdWords(option.text).words_;
}

PpdWords::PpdWords(const PpdChoice& choice) : PpdWords(choice.name) {
  words_ += PpdWords(std::string_view(choice.text).substr(0, choice.text.find('/'))).words_;
}

bool PpdWords::has(std::initializer_list<std::string_view> phrases) const {
  return std::any_of(phrases.begin(), phrases.end(), [&](std::string_view phrase) {
    std::string wanted = " " + std::string(phrase) + " ";
    if (phrase.ends_with('*')) wanted.resize(wanted.size() - 2);
    return words_.find(wanted) != std::string::npos;
  });
}

bool sends(const PpdChoice& choice, std::initializer_list<std::string_view> codes) {
  return std::any_of(codes.begin(), codes.end(),
                     [&](auto code) { return choice.code.find(code) != std::string::npos; });
}

bool switches_off(const PpdChoice& choice) {
  return is_named(choice, {"none", "false", "off", "no", "falsem"});
}

bool leaves_to_printer(const PpdChoice& choice) {
  return is_named(choice, {"default", "printerdefault", "printer default", "printers", "prndef"});
}

bool switches_on(const PpdChoice& choice) {
  return is_named(choice, {"true", "on", "yes", "truem"});
}

bool imposes(const PpdOption& option, const PpdChoice& choice) {
  if (option.installable || switches_off(choice) || leaves_to_printer(choice)) return false;
  if (sends(choice, {"/nuptrue", "/booklettrue", "/bookletmode", "setbooklet"})) return true;
  // Ricoh's RIBookletPageSize and the like only qualify another option, but Toshiba's switches booklets on.
  const auto ends_in = [&](std::string_view word) { return ascii_lower(option.name).ends_with(word); };
  return ends_in("booklet") || ends_in("bookletmode") || option.name == "BookletPaperSize" ||
         (PpdWords(option).has({"combination", "layout"}) && PpdWords(choice).has({"booklet"}));
}

}  // namespace quire
