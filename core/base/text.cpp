#include "core/base/text.hpp"

#include <uninorm.h>
#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <memory>
#include <numeric>

namespace quire {
namespace {

bool is_dropped_control(char32_t c) {
  return c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
         (c >= 0x2066 && c <= 0x2069) || c == 0xfeff || c == 0xfffe || c == 0xffff;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

void skip_character(std::string_view& text) {
  if (!take_character(text)) text.remove_prefix(1);
}

}  // namespace

std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  const auto first = text.find_first_not_of(space);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (;;) {
    const auto end = text.find(separator);
    parts.emplace_back(text.substr(0, end));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string joined;
  for (const auto& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || end != text.end()) return std::nullopt;
  return value;
}

std::optional<char32_t> take_character(std::string_view& text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    text.remove_prefix(1);
    return lead;
  }
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return std::nullopt;
  char32_t value = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return std::nullopt;
    value = value << 6 | (text[i] & 0x3f);
  }
  const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
  if (value < least || value > 0x10ffff || (value >= 0xd800 && value < 0xe000)) return std::nullopt;
  text.remove_prefix(length);
  return value;
}

void append_character(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int following = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xff80U >> following) | (character >> (6 * following)));
  for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((character >> (6 * i)) & 0x3f));
}

bool is_utf8(std::string_view text) {
  while (take_character(text)) {
  }
  return text.empty();
}

std::string clean_text(std::string_view text, std::size_t most_bytes) {
  std::string clean;
  while (!text.empty()) {
    auto character = take_character(text);
    if (!character) {
      character = static_cast<unsigned char>(text[0]);
      text.remove_prefix(1);
    }
    if (is_dropped_control(*character)) continue;
    const std::size_t before = clean.size();
    append_character(clean, *character);
    if (clean.size() > most_bytes) return clean.substr(0, before);
  }
  return clean;
}

namespace {

/// Lowers the case of ASCII letters, and joins accents to their letters: macOS writes "ü" as "u" and an
/// accent, and other systems as one character.
std::string comparable_text(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; }) || !is_utf8(text))
    return ascii_lower(text);
  std::size_t size = 0;
  const std::unique_ptr<std::uint8_t, void (*)(void*)> composed(
      u8_normalize(UNINORM_NFC, reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), nullptr,
                   &size),
      std::free);
  return ascii_lower(composed ? std::string_view(reinterpret_cast<const char*>(composed.get()), size) : text);
}

}  // namespace

bool matches_pattern(std::string_view pattern, std::string_view text) {
  const std::string lower_pattern = comparable_text(pattern);
  const std::string lower_text = comparable_text(text);
  std::string_view want = lower_pattern;
  std::string_view have = lower_text;
  std::optional<std::pair<std::string_view, std::string_view>> last_star;
  while (!have.empty()) {
    if (want.starts_with('*')) {
      want.remove_prefix(1);
      last_star = {want, have};
    } else if (want.starts_with('?')) {
      want.remove_prefix(1);
      skip_character(have);
    } else if (want.starts_with(have[0])) {
      want.remove_prefix(1);
      have.remove_prefix(1);
    } else if (last_star) {
      skip_character(last_star->second);
      want = last_star->first;
      have = last_star->second;
    } else {
      return false;
    }
  }
  return want.find_first_not_of('*') == std::string_view::npos;
}

std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string lower = ascii_lower(word.substr(0, 100));
  std::optional<std::string> nearest;
  std::size_t least = std::max<std::size_t>(2, lower.size() / 3) + 1;
  for (const auto& candidate : candidates) {
    std::size_t distance = edit_distance(lower, ascii_lower(candidate));
    if (lower.size() >= 4 && candidate.starts_with(lower)) distance = std::min<std::size_t>(distance, 2);
    if (distance < least && distance < std::max(lower.size(), candidate.size())) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  if (const auto nearest = nearest_word(word, candidates)) return "Did you mean \"" + *nearest + "\"?";
  if (candidates.empty()) return "None is defined.";
  return "Choose from: " + join(candidates, ", ") + ".";
}

}  // namespace quire
