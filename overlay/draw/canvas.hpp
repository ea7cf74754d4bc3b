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

/// Throws a Failure if the canvas has had an error. Cairo itself carries on silently, which would lose a
/// mark.
void check_canvas(cairo_t* canvas);

}  // namespace quire
