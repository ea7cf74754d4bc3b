#pragma once

#include <optional>
#include <vector>
#include "core/policy/marks.hpp"
#include "overlay/draw/canvas.hpp"

namespace quire {

/// The parts of a picture that have about one colour and one opacity.
struct Tint {
  Color color;
  double alpha = 1;
  /// Polygons in the unit square. Those around holes run the other way.
  std::vector<std::vector<Point>> outlines;
};

/// Divides a picture into a few tints. It gives nothing if that would show when the picture is drawn at this
/// opacity, or would take too many points.
std::optional<std::vector<Tint>> trace_picture(cairo_surface_t* pixels, double opacity);

}  // namespace quire
