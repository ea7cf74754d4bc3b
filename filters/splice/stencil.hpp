// PostScript and PCL XL have no transparency. A translucent mark is therefore printed as filled or stroked
// outlines, through a screen of dots that covers as much of the paper as the mark is opaque.

#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "core/base/geometry.hpp"
#include "core/policy/marks.hpp"

namespace quire {

/// quire-compose gives a shape's coordinates in sixteenths of a point.
inline constexpr double stencil_units_per_point = 16;

/// Closed outlines, such as those of one letter. They start at the origin.
struct StencilShape {
  /// Each is "m" for a move or "l" for a line, with one point, or "c" for a curve, with three.
  std::string steps;
  /// The x and y of each point in turn.
  std::vector<int> coordinates;

  auto operator<=>(const StencilShape&) const = default;
};

struct PlacedShape {
  StencilShape shape;
  int x = 0;
  int y = 0;
};

/// Shapes that are painted in one way.
struct Stencil {
  Color color;
  double opacity = 1;
  /// The shapes are stroked with a line of this width, or filled if it is 0.
  double line_width = 0;
  std::vector<PlacedShape> shapes;
};

/// The bottom one comes first.
using Stencils = std::vector<Stencil>;

/// The private key of a form in quire-compose's PDF, under which a stream holds the same picture as stencils.
inline constexpr const char* stencils_key = "/QuireStencils";

std::string store_stencils(const Stencils& stencils);
/// Throws a Failure if the text is malformed.
Stencils restore_stencils(const std::string& text);

/// The stencils in other units or at another place. Equal shapes stay equal.
Stencils transformed(Stencils stencils, const Matrix& by);

}  // namespace quire
