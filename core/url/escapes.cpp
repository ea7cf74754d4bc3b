#include "core/url/escapes.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"

namespace quire {

std::string escape_characters(std::string_view text, std::string_view characters) {
  std::string escaped;
  for (const char each : text) {
    if (characters.find(each) == std::string_view::npos) {
      escaped += each;
    } else {
      escaped += fmt::format("%{:02X}", static_cast<unsigned char>(each));
    }
  }
  return escaped;
}

std::string decode_escapes(boost::urls::pct_string_view part, bool plus_is_space) {
  boost::urls::encoding_opts options;
  options.space_as_plus = plus_is_space;
  return part.decode(options);
}

std::optional<int> port_number(std::string_view digits) {
  const auto number = parse_integer(digits);
  if (!number || *number < 1 || *number > 65535) return std::nullopt;
  return static_cast<int>(*number);
}

std::string_view without_brackets(std::string_view literal) {
  literal = literal.substr(1, literal.size() - 2);
  const auto dot = literal.find_first_not_of("0123456789abcdefABCDEF", 1);
  const bool versioned = literal.starts_with('v') && dot != std::string_view::npos && literal[dot] == '.';
  return versioned ? literal.substr(dot + 1) : literal;
}

}  // namespace quire
