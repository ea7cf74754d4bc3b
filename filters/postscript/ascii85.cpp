#include "filters/postscript/ascii85.hpp"

#include <array>
#include <cstdint>

namespace quire {

std::string to_ascii85(std::string_view bytes) {
  constexpr std::size_t bytes_per_line = 64;
  std::string text;
  text.reserve(bytes.size() * 13 / 10 + 8);
  for (std::size_t at = 0; at < bytes.size(); at += 4) {
    const std::string_view group = bytes.substr(at, 4);
    std::uint32_t value = 0;
    for (std::size_t index = 0; index < 4; ++index)
      value = value << 8 | (index < group.size() ? static_cast<unsigned char>(group[index]) : 0U);
    std::array<char, 5> digits{};
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, value /= 85)
      *digit = static_cast<char>('!' + value % 85);
    if (at % bytes_per_line == 0) text += digits.front() == '%' ? "\n " : "\n";
    text.append(digits.data(), group.size() + 1);
  }
  return text + "~>";
}

std::string from_ascii85(std::string_view text) {
  std::string bytes;
  std::uint32_t value = 0;
  for (std::size_t at = 0; at < text.size() && text[at] >= '!' && text[at] <= 'u'; ++at) {
    value = value * 85 + static_cast<std::uint32_t>(text[at] - '!');
    if (at % 5 != 4) continue;
    for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
    value = 0;
  }
  return bytes;
}

}  // namespace quire
