#include "core/language/messages.hpp"

#include <cctype>
#include <map>
#include <optional>
#include <vector>

#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"

namespace quire {
namespace {

/// A name or a title may hold full stops, so a sentence may run on over so many of them.
constexpr std::size_t most_stops_in_sentence = 4;

using PlaceholderValues = std::map<std::string_view, std::string_view>;

/// Returns what each `{name}` of the pattern stands for in the text, if the text is of that pattern.
std::optional<PlaceholderValues> match_placeholders(std::string_view pattern, std::string_view text) {
  const auto take_words = [&] {
    const std::string_view words = pattern.substr(0, pattern.find('{'));
    pattern.remove_prefix(words.size());
    return words;
  };
  if (!take_prefix(text, take_words())) return std::nullopt;
  PlaceholderValues values;
  while (!pattern.empty()) {
    const std::string_view name = pattern.substr(0, pattern.find('}') + 1);
    if (name.empty()) return std::nullopt;
    pattern.remove_prefix(name.size());
    const std::string_view words = take_words();
    const std::size_t end = pattern.empty() ? text.rfind(words) : text.find(words, 1);
    if (end == std::string_view::npos || end == 0) return std::nullopt;
    values[name] = text.substr(0, end);
    text.remove_prefix(end + words.size());
  }
  return text.empty() ? std::optional(values) : std::nullopt;
}

bool starts_with_digit(std::string_view text) {
  return !text.empty() && std::isdigit(static_cast<unsigned char>(text.front())) != 0;
}

/// Of the entries that match, the one that leaves least to its placeholders is taken. A value that is an
/// amount, such as "3 pages", is translated too.
std::optional<std::string> translate_phrase(const Catalogue& catalogue, std::string_view text,
                                            bool is_sentence) {
  if (catalogue.entries().contains(text)) return catalogue.translate(text);
  std::string_view best;
  PlaceholderValues best_values;
  std::size_t least_left = text.size();
  for (const auto& [pattern, translation] : catalogue.entries()) {
    if (is_sentence ? !pattern.ends_with('.') : !pattern.starts_with("{count} ")) continue;
    const auto values = match_placeholders(pattern, text);
    if (!values) continue;
    std::size_t left = 0;
    for (const auto& [name, value] : *values) left += value.size();
    if (left >= least_left) continue;
    least_left = left;
    best = translation.substr(0, translation.find('\0'));
    best_values = *values;
  }
  if (best.empty()) return std::nullopt;
  std::string result;
  while (!best.empty()) {
    const std::string_view name = best.starts_with('{') ? best.substr(0, best.find('}') + 1) : "";
    const auto value = best_values.find(name);
    if (value == best_values.end()) {
      result += best.front();
      best.remove_prefix(1);
      continue;
    }
    const bool is_amount = is_sentence && starts_with_digit(value->second);
    result += (is_amount ? translate_phrase(catalogue, value->second, false) : std::nullopt)
                  .value_or(std::string(value->second));
    best.remove_prefix(name.size());
  }
  return result;
}

std::size_t sentence_end(std::string_view text, std::size_t from) {
  const std::size_t stop = text.find(". ", from);
  return stop == std::string_view::npos ? text.size() : stop + 1;
}

}  // namespace

std::string translate_message(std::string_view message, std::string_view language) {
  const Catalogue& catalogue = Catalogue::of(language);
  if (catalogue.entries().empty()) return std::string(message);
  std::string result;
  for (message = trim(message); !message.empty();) {
    std::optional<std::string> translated;
    std::size_t end = 0;
    for (std::size_t stops = 0; !translated && stops < most_stops_in_sentence && end < message.size();
         ++stops) {
      end = sentence_end(message, end);
      translated = translate_phrase(catalogue, message.substr(0, end), true);
    }
    if (!translated) end = sentence_end(message, 0);
    if (!result.empty() && !result.ends_with("。")) result += ' ';
    result += translated.value_or(std::string(message.substr(0, end)));
    message = trim(message.substr(end));
  }
  return result;
}

}  // namespace quire
