#pragma once

#include <memory>

#include "core/base/geometry.hpp"

using cairo_t = struct _cairo;
using cairo_surface_t = struct _cairo_surface;

namespace quire {

struct CairoRelease {
  void operator()(cairo_t* context) const;
  void operator()(cairo_surface_t* surface) const;
};

using Canvas = std::unique_ptr<cairo_t, CairoRelease>;
using Surface = std::unique_ptr<cairo_surface_t, CairoRelease>;

void transform(cairo_t* canvas, const Matrix& matrix);
void clip(cairo_t* canvas, const Rect& rect);

/// Cairo goes on in silence after an error, which would lose a mark. This throws a Failure instead.
void check_canvas(cairo_t* canvas);

}  // namespace quire
