#include "filters/optimize/content/command_table.hpp"

#include <unordered_map>

#include "core/base/text.hpp"

namespace quire {

CommandKind command_kind(std::uint32_t code) {
  using enum CommandRole;
  using enum DrawingAttribute;
  static const auto table = [] {
    const std::initializer_list<std::pair<std::string_view, CommandKind>> rows{
        {"Tf", {setting, font}},
        {"g rg k cs sc scn", {setting, fill_color}},
        {"G RG K CS SC SCN", {setting, stroke_color}},
        {"w J j M d", {setting, line_style}},
        {"Tc Tw Tz TL Tr Ts", {setting, text_style}},
        {"gs", {setting, graphics_state}},
        {"ri i", {pinned_setting, graphics_state}},
        {"cm", {transform}},
        {"W W*", {clip}},
        {"q", {save}},
        {"Q", {restore}},
        {"m l c v y h re", {path}},
        {"S s f F f* B B* b b* n", {paint}},
        {"BT", {begin_text}},
        {"ET", {end_text}},
        {"Td TD Tm T*", {text_position}},
        {"Tj TJ ' \"", {text_show}},
        {"Do", {x_object}},
        {"BI", {inline_image}},
        {"sh", {shading}},
        {"BMC BDC EMC MP DP BX EX d0 d1", {marker}},
    };
    std::unordered_map<std::uint32_t, CommandKind> kinds;
    for (const auto& [names, kind] : rows) {
      for (const auto& name : split(names, ' ')) kinds[op(name)] = kind;
    }
    return kinds;
  }();
  const auto found = table.find(code);
  return found == table.end() ? CommandKind{} : found->second;
}

}  // namespace quire
