#include "filters/pdf/compact_font.hpp"

#include <algorithm>
#include <cmath>

namespace quire {
namespace {

constexpr char rlineto = 5;
constexpr char rrcurveto = 8;
constexpr char endchar = 14;
constexpr char rmoveto = 21;
/// The first string id after the standard strings.
constexpr int first_own_string = 391;

std::string unsigned_bytes(std::size_t number, int count) {
  std::string bytes;
  while (count-- > 0) bytes += static_cast<char>(number >> (8 * count));
  return bytes;
}

std::string short_operand(long number) {
  if (std::abs(number) <= 107) return {static_cast<char>(number + 139)};
  return '\x1c' + unsigned_bytes(static_cast<std::uint16_t>(std::clamp(number, -32000L, 32000L)), 2);
}

/// Its size does not depend on its value, so that a dictionary can be measured before its offsets are known.
std::string long_operand(std::size_t number) {
  return '\x1d' + unsigned_bytes(number, 4);
}

std::string font_index(const std::vector<std::string>& items) {
  if (items.empty()) return unsigned_bytes(0, 2);
  std::string offsets = unsigned_bytes(items.size(), 2) + '\4' + unsigned_bytes(1, 4);
  std::string data;
  for (const auto& item : items) {
    data += item;
    offsets += unsigned_bytes(data.size() + 1, 4);
  }
  return offsets + data;
}

std::string charstring(const Glyph& glyph) {
  std::string code = short_operand(glyph.advance);
  long x = 0;
  long y = 0;
  for (const auto& contour : glyph.contours) {
    for (const Glyph::Step& step : contour) {
      for (const Point point : step) {
        code += short_operand(std::lround(point.x) - x) + short_operand(std::lround(point.y) - y);
        x = std::lround(point.x);
        y = std::lround(point.y);
      }
      code += &step == &contour.front() ? rmoveto : step.size() == 3 ? rrcurveto : rlineto;
    }
  }
  return code + endchar;
}

}  // namespace

std::string compact_cid_font(const std::string& name, const Collection& collection,
                             const std::map<std::uint16_t, Glyph>& glyphs) {
  std::string charset(1, '\0');
  std::vector<std::string> programs{charstring({})};
  for (const auto& [cid, glyph] : glyphs) {
    if (cid == 0 || programs.size() == UINT16_MAX) continue;
    charset += unsigned_bytes(cid, 2);
    programs.push_back(charstring(glyph));
  }
  // One range gives every glyph the only font dictionary.
  const std::string selector =
      '\3' + unsigned_bytes(1, 2) + unsigned_bytes(0, 3) + unsigned_bytes(programs.size(), 2);
  const std::string outlines = font_index(programs);
  const std::string default_width = short_operand(1000) + '\x14';
  const auto dictionaries = [&](std::size_t private_at) {
    return font_index({long_operand(default_width.size()) + long_operand(private_at) + '\x12'});
  };
  const auto head = [&](std::size_t size) {
    const std::size_t selector_at = size + charset.size();
    const std::size_t outlines_at = selector_at + selector.size();
    const std::string top = short_operand(first_own_string) + short_operand(first_own_string + 1) +
                            short_operand(collection.supplement) + "\x0c\x1e" + long_operand(65536) +
                            "\x0c\x22" + short_operand(-500) + short_operand(-500) + short_operand(1500) +
                            short_operand(1500) + '\5' + long_operand(size) + '\x0f' +
                            long_operand(selector_at) + "\x0c\x25" + long_operand(outlines_at) + '\x11' +
                            long_operand(outlines_at + outlines.size()) + "\x0c\x24";
    return std::string{1, 0, 4, 4} + font_index({name}) + font_index({top}) +
           font_index({collection.registry, collection.ordering}) + font_index({});
  };
  const std::string font = head(head(0).size()) + charset + selector + outlines;
  return font + dictionaries(font.size() + dictionaries(0).size()) + default_width;
}

}  // namespace quire
