#include "overlay/draw/canvas.hpp"

#include <cairo.h>
#include <fmt/core.h>

#include "core/base/failure.hpp"

namespace quire {

void CairoRelease::operator()(cairo_t* context) const {
  cairo_destroy(context);
}

void CairoRelease::operator()(cairo_surface_t* surface) const {
  cairo_surface_destroy(surface);
}

void transform(cairo_t* canvas, const Matrix& matrix) {
  const cairo_matrix_t theirs{matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f};
  cairo_transform(canvas, &theirs);
}

void clip(cairo_t* canvas, const Rect& rect) {
  cairo_rectangle(canvas, rect.x, rect.y, rect.width, rect.height);
  cairo_clip(canvas);
}

void check_canvas(cairo_t* canvas) {
  auto status = cairo_status(canvas);
  if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(cairo_get_target(canvas));
  if (status != CAIRO_STATUS_SUCCESS)
    throw Failure(fmt::format("A mark cannot be drawn: {}.", cairo_status_to_string(status)));
}

}  // namespace quire
