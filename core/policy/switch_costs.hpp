#pragma once

#include <map>
#include <string>

#include "core/base/keywords.hpp"

namespace quire {

enum class CostMeasure { bytes, time };
constexpr auto keywords(CostMeasure) {
  return spelled("bytes", "time");
}

/// The attributes by which the optimiser groups drawing.
enum class DrawingAttribute { font, fill_color, stroke_color, line_style, text_style, graphics_state };
constexpr auto keywords(DrawingAttribute) {
  return spelled("font", "fill_color", "stroke_color", "line_style", "text_style", "graphics_state");
}

/// What it costs a printer to switch each attribute, where that differs from its language's table.
struct SwitchCosts {
  CostMeasure measure = CostMeasure::bytes;
  std::map<DrawingAttribute, double> overrides;
};

}  // namespace quire
