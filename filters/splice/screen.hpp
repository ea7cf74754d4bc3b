#pragma once

#include <string>
#include "filters/splice/stencil.hpp"

namespace quire {

/// A square tile of round dots on a slanted grid. Its side is a prime number, so that it keeps its tone when
/// a printer takes every second or third pixel of it.
struct Screen {
  int side = 0;
  /// One bit for each pixel, set in the dots. Each row fills four bytes.
  std::string rows;
};

/// Below this many dots per inch, a screen with fewer tones keeps the dots small.
inline constexpr int fine_screen_resolution = 450;

/// The screen for one of a mark's stencils. Its dots cover about as much as the stencil is opaque, but never
/// all or nothing. It has about 110 lines to the inch at 600 dpi, and 80 at 300.
///
/// Stencils of different colours get grids at different angles. Where they overlap, each then lets its due
/// share of the other through.
Screen make_screen(const Stencils& mark, const Stencil& stencil, int resolution);

}  // namespace quire
