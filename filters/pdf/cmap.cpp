#include "filters/pdf/cmap.hpp"

#include <algorithm>
#include <cctype>
#include <utility>
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr int deepest_cmap = 4;
constexpr std::size_t longest_code = 4;
constexpr std::size_t most_code_spaces = 100;

/// Returns the next word. A hexadecimal string comes decoded, after its "<".
std::optional<std::string> take_cmap_word(std::string_view& text) {
  constexpr std::string_view blank(" \t\r\n\f\0", 6);
  for (;;) {
    text.remove_prefix(std::min(text.find_first_not_of(blank), text.size()));
    if (!text.starts_with('%')) break;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
  if (text.empty()) return std::nullopt;
  const bool hexadecimal = text[0] == '<' && !text.starts_with("<<");
  const std::size_t end = hexadecimal ? text.find('>')
                          : text[0] == '[' || text[0] == ']'
                              ? 1
                              : text.find_first_of(" \t\r\n\f<[]/%", text.starts_with("<<") ? 2 : 1);
  const std::string_view word = text.substr(0, end);
  text.remove_prefix(std::min(text.size(), word.size() + (hexadecimal ? 1 : 0)));
  if (!hexadecimal) return std::string(word);
  std::string bytes = "<";
  bool high = true;
  for (const unsigned char digit : word) {
    if (std::isxdigit(digit) == 0) continue;
    const int value = digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
    if (high) bytes += '\0';
    bytes.back() = static_cast<char>(bytes.back() | value << (high ? 4 : 0));
    high = !high;
  }
  return bytes;
}

std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t number = 0;
  for (const unsigned char byte : bytes.substr(0, longest_code)) number = number << 8 | byte;
  return number;
}

/// A CID is written as a number, and a character in UTF-16.
std::uint32_t target_of(const std::string& word) {
  if (!word.starts_with('<')) return static_cast<std::uint32_t>(parse_integer(word).value_or(0));
  const std::uint32_t unit = big_endian(word.substr(1, 2));
  if (unit < 0xd800 || unit >= 0xdc00 || word.size() < 5) return unit;
  return 0x10000 + ((unit & 0x3ff) << 10 | (big_endian(word.substr(3, 2)) & 0x3ff));
}

}  // namespace

void CharacterMap::add_range(const std::string& first, const std::string& last, std::uint32_t value) {
  tables_.back()[{first.size() - 1, big_endian(first.substr(1))}] = {big_endian(last.substr(1)), value};
}

void CharacterMap::add_section(const std::string& end, const std::vector<std::string>& operands) {
  const std::size_t count = operands.size();
  if (end == "endcodespacerange") {
    for (std::size_t at = 0; at + 1 < count && code_spaces_.size() < most_code_spaces; at += 2) {
      if (operands[at].size() > 1 && operands[at].size() == operands[at + 1].size())
        code_spaces_.emplace_back(operands[at].substr(1), operands[at + 1].substr(1));
    }
  } else if (end == "endcidchar" || end == "endbfchar") {
    for (std::size_t at = 0; at + 1 < count; at += 2)
      add_range(operands[at], operands[at], target_of(operands[at + 1]));
  } else if (end == "endcidrange" || end == "endbfrange") {
    for (std::size_t at = 0; at + 2 < count; at += 3) {
      if (operands[at + 2] != "[") {
        add_range(operands[at], operands[at + 1], target_of(operands[at + 2]));
        continue;
      }
      const std::size_t length = operands[at].size() - 1;
      for (std::uint32_t code = big_endian(operands[at].substr(1));
           ++at + 2 < count && operands[at + 2] != "]"; ++code)
        tables_.back()[{length, code}] = {code, target_of(operands[at + 2])};
    }
  }
}

void CharacterMap::read(std::string_view text, const Lookup& lookup, int depth) {
  tables_.emplace_back();
  std::vector<std::string> operands;
  bool has_parent = depth >= deepest_cmap;
  while (auto word = take_cmap_word(text)) {
    if (std::isalpha(static_cast<unsigned char>(word->front())) == 0) {
      operands.push_back(std::move(*word));
      continue;
    }
    if (*word == "usecmap" && !operands.empty() && !std::exchange(has_parent, true)) {
      read(lookup(operands.back().substr(1)), lookup, depth + 1);
      tables_.emplace_back();
    }
    add_section(*word, operands);
    operands.clear();
  }
}

std::optional<std::uint32_t> CharacterMap::value_of(std::string_view bytes) const {
  const std::uint32_t code = big_endian(bytes);
  const std::size_t length = bytes.size();
  for (std::size_t index = tables_.size(); index-- > 0;) {
    auto found = tables_[index].upper_bound({length, code});
    if (found == tables_[index].begin()) continue;
    const auto& [start, range] = *--found;
    if (start.first == length && code <= range.last) return range.first_value + (code - start.second);
  }
  return std::nullopt;
}

std::optional<std::uint32_t> CharacterMap::take(std::string_view& bytes) const {
  const auto holds = [&](const std::pair<std::string, std::string>& space) {
    for (std::size_t at = 0; at < space.first.size(); ++at) {
      const auto byte = [&](std::string_view of) { return static_cast<unsigned char>(of[at]); };
      if (at >= bytes.size() || byte(bytes) < byte(space.first) || byte(bytes) > byte(space.second))
        return false;
    }
    return true;
  };
  const auto space = std::find_if(code_spaces_.begin(), code_spaces_.end(), holds);
  const std::string_view code = bytes.substr(0, space == code_spaces_.end() ? 1 : space->first.size());
  bytes.remove_prefix(code.size());
  return value_of(code);
}

}  // namespace quire
