#include "core/policy/printer.hpp"

#include <cups/cups.h>

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {

std::string_view mime_type(Language language) {
  return spelled("application/pdf", "image/pwg-raster", "image/urf", "application/postscript",
                 "application/vnd.hp-pclxl")
      .at(static_cast<std::size_t>(language));
}

std::string_view file_extension(Language language) {
  return spelled("pdf", "pwg", "urf", "ps", "pxl").at(static_cast<std::size_t>(language));
}

std::optional<Finishing> find_finishing(std::string_view name) {
  const auto number = parse_integer(name).value_or(ippEnumValue("finishings", ascii_lower(name).c_str()));
  if (number < 3 || number > 101) return std::nullopt;
  return static_cast<Finishing>(number);
}

std::string finishing_name(Finishing finishing) {
  return ippEnumString("finishings", static_cast<int>(finishing));
}

bool same_word(std::string_view one, std::string_view other) {
  const auto folded = [](char letter) {
    return letter == ' '                    ? '_'
           : letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a')
                                            : letter;
  };
  return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                    [&](char left, char right) { return folded(left) == folded(right); });
}

std::optional<ListedValue> IppAbilities::find(const std::string& attribute, std::string_view value) const {
  if (value.empty()) return std::nullopt;
  if (!listed) return ListedValue{std::string(value)};
  const auto values = listed->find(attribute);
  if (values == listed->end()) return std::nullopt;
  const auto found = std::find_if(values->second.begin(), values->second.end(),
                                  [&](const ListedValue& each) { return same_word(each.text, value); });
  return found == values->second.end() ? std::nullopt : std::optional(*found);
}

}  // namespace quire
