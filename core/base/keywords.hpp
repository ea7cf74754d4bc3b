#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace quire {

/// An enum gets its spellings from a `keywords(Enum)` function beside it, in the enumerators' order.
template <class... Words>
constexpr auto spelled(Words... words) {
  return std::array<std::string_view, sizeof...(Words)>{words...};
}

template <class Enum>
concept Spelled = std::is_enum_v<Enum> && requires(Enum value) { keywords(value); };

template <Spelled Enum>
constexpr std::string_view keyword(Enum value) {
  return keywords(value).at(static_cast<std::size_t>(value));
}

template <Spelled Enum>
constexpr std::optional<Enum> from_keyword(std::string_view word) {
  const auto words = keywords(Enum{});
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (words[index] == word) return static_cast<Enum>(index);
  }
  return std::nullopt;
}

template <Spelled Enum>
std::vector<std::string> all_keywords() {
  const auto words = keywords(Enum{});
  return {words.begin(), words.end()};
}

}  // namespace quire
