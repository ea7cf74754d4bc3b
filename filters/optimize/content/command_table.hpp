#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "filters/optimize/content/lexer.hpp"
#include "filters/optimize/content/slots.hpp"

namespace quire {

/// What a command does, and so what makes it needless.
enum class CommandRole {
  /// Nothing else affects it. Needless if its value is in force, or is not used before it is set again.
  setting,
  /// Renderers fold it into colours and clips as those are set. Needless only if its value is in force.
  pinned_setting,
  /// cm, W and W* mean something only under those before them. Needless if repeated under the same ones.
  transform,
  clip,
  save,
  restore,
  path,
  paint,
  begin_text,
  end_text,
  text_position,
  text_show,
  x_object,
  inline_image,
  shading,
  /// Marked content and compatibility sections: they draw nothing, and nothing moves past them.
  marker,
  /// It may use and change anything.
  unknown,
};

struct CommandKind {
  CommandRole role = CommandRole::unknown;
  /// What a setting switches.
  std::optional<DrawingAttribute> attribute;
};

CommandKind command_kind(std::uint32_t code);

/// A setting that takes one number.
struct NumberSetting {
  std::string_view name;
  Slot slot;
  double initial;
  double least;
  double most;
  bool whole = false;
};

inline constexpr std::array<NumberSetting, 10> number_settings{{
    {"w", Slot::line_width, 1, 0, 1e6},
    {"J", Slot::line_cap, 0, 0, 2, true},
    {"j", Slot::line_join, 0, 0, 2, true},
    {"M", Slot::miter_limit, 10, 1, 1e6},
    {"Tc", Slot::char_spacing, 0, -1e6, 1e6},
    {"Tw", Slot::word_spacing, 0, -1e6, 1e6},
    {"Tz", Slot::scaling, 100, -1e6, 1e6},
    {"TL", Slot::leading, 0, -1e6, 1e6},
    {"Tr", Slot::render_mode, 0, 0, 7, true},
    {"Ts", Slot::rise, 0, -1e6, 1e6},
}};

}  // namespace quire
