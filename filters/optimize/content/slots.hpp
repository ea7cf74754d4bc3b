#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "core/policy/switch_costs.hpp"

namespace quire {

/// The parts of the graphics state that mean the same wherever they are set, so that setting them can be
/// put off until something is drawn with them.
enum class Slot : std::uint8_t {
  font,
  fill_space,
  fill_color,
  stroke_space,
  stroke_color,
  line_width,
  line_cap,
  line_join,
  miter_limit,
  dash,
  char_spacing,
  word_spacing,
  scaling,
  leading,
  render_mode,
  rise,
  fill_alpha,
  stroke_alpha,
  blend_mode,
  soft_mask,
  alpha_is_shape,
  fill_overprint,
  stroke_overprint,
  overprint_mode,
  stroke_adjust,
  smoothness,
};
inline constexpr std::size_t slot_count = static_cast<std::size_t>(Slot::smoothness) + 1;

/// A set of slots, a bit for each.
using Slots = std::uint32_t;

constexpr Slots bit(Slot slot) {
  return Slots{1} << static_cast<unsigned>(slot);
}

template <class Visit>
void for_each_slot(Slots slots, Visit visit) {
  for (; slots != 0; slots &= slots - 1) visit(static_cast<Slot>(std::countr_zero(slots)));
}

template <class Value>
struct PerSlot {
  std::array<Value, slot_count> values{};

  Value& operator[](Slot slot) { return values[static_cast<std::size_t>(slot)]; }
  const Value& operator[](Slot slot) const { return values[static_cast<std::size_t>(slot)]; }
  bool operator==(const PerSlot&) const = default;
};

namespace slots {

constexpr Slots span(Slot first, Slot last) {
  return (bit(last) << 1) - bit(first);
}

inline constexpr Slots all = span(Slot::font, Slot::smoothness);
inline constexpr Slots fill = span(Slot::fill_space, Slot::fill_color);
inline constexpr Slots stroke = span(Slot::stroke_space, Slot::stroke_color);
inline constexpr Slots colors = bit(Slot::fill_color) | bit(Slot::stroke_color);
inline constexpr Slots line = span(Slot::line_width, Slot::dash);
inline constexpr Slots text = span(Slot::char_spacing, Slot::rise);
/// Those that only an ExtGState sets. Everything that is drawn uses them.
inline constexpr Slots extended = span(Slot::fill_alpha, Slot::smoothness);
/// While these are at their defaults, paint simply replaces what is under it.
inline constexpr Slots compositing = span(Slot::fill_alpha, Slot::stroke_overprint);

constexpr Slots of(DrawingAttribute attribute) {
  switch (attribute) {
    case DrawingAttribute::font:
      return bit(Slot::font);
    case DrawingAttribute::fill_color:
      return fill;
    case DrawingAttribute::stroke_color:
      return stroke;
    case DrawingAttribute::line_style:
      return line;
    case DrawingAttribute::text_style:
      return text;
    case DrawingAttribute::graphics_state:
      return extended;
  }
  return 0;
}

}  // namespace slots
}  // namespace quire
