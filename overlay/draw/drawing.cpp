#include "overlay/draw/drawing.hpp"

#include <cairo.h>

#include <algorithm>

namespace quire {
namespace {

/// ISO/IEC 18004 asks for four light modules around a code.
constexpr int quiet_modules = 4;

Matrix onto(const Rect& box) {
  return {box.width, 0, 0, box.height, box.x, box.y};
}

struct FigurePainter {
  cairo_t* canvas;
  double opacity;

  void operator()(const Square& /*square*/) const {
    cairo_rectangle(canvas, 0, 0, 1, 1);
    cairo_fill(canvas);
  }

  void operator()(const TextBlock& block) const { block.show(canvas); }

  void operator()(const Outline& outline) const {
    outline.block.trace(canvas);
    cairo_set_line_width(canvas, outline.width);
    cairo_set_line_join(canvas, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(canvas);
  }

  void operator()(const std::shared_ptr<const QrCode>& code) const {
    cairo_scale(canvas, 1.0 / code->side, 1.0 / code->side);
    cairo_set_antialias(canvas, CAIRO_ANTIALIAS_NONE);
    for (int y = 0; y < code->side; ++y) {
      for (int x = 0; x < code->side; ++x) {
        const int first = x;
        while (x < code->side && code->dark[y * code->side + x]) ++x;
        if (x > first) cairo_rectangle(canvas, first, y, x - first, 1);
      }
    }
    cairo_fill(canvas);
  }

  void operator()(const std::shared_ptr<const Picture>& picture) const {
    cairo_surface_t* pixels = picture->pixels.get();
    if (pixels == nullptr) return;
    transform(canvas, picture->upright);
    cairo_scale(canvas, 1.0 / cairo_image_surface_get_width(pixels),
                1.0 / cairo_image_surface_get_height(pixels));
    cairo_set_source_surface(canvas, pixels, 0, 0);
    cairo_paint_with_alpha(canvas, opacity);
  }
};

}  // namespace

Rect Figure::bounds() const {
  if (const auto* outline = std::get_if<Outline>(&shape))
    return place.apply(outline->block.ink().inset(-outline->width));
  const auto* text = std::get_if<TextBlock>(&shape);
  return place.apply(text != nullptr ? text->ink() : Rect{0, 0, 1, 1});
}

const Picture* Figure::foreign() const {
  const auto* picture = std::get_if<std::shared_ptr<const Picture>>(&shape);
  return picture != nullptr && !(*picture)->pixels ? picture->get() : nullptr;
}

void Drawing::add_box(const Rect& box, Color color, double opacity) {
  if (!box.empty()) figures.push_back({Square{}, onto(box), color, opacity});
}

void Drawing::add_text(const FittedText& text, Point corner, Color color, double opacity) {
  if (text.scale > 0)
    figures.push_back({text.block, {text.scale, 0, 0, text.scale, corner.x, corner.y}, color, opacity});
}

void Drawing::add_outline(const FittedText& text, Point corner, Color color, double width, double opacity) {
  if (text.scale > 0)
    figures.push_back(
        {Outline{text.block, width}, {text.scale, 0, 0, text.scale, corner.x, corner.y}, color, opacity});
}

void Drawing::add_qr(const std::string& text, const Rect& box, Color color, double opacity) {
  if (text.empty() || box.empty()) return;
  auto code = std::make_shared<const QrCode>(encode_qr(text));
  const double side = std::min(box.width, box.height);
  const Rect square{box.centre().x - side / 2, box.centre().y - side / 2, side, side};
  const double quiet = side * quiet_modules / (code->side + 2 * quiet_modules);
  add_box(square, {1, 1, 1}, opacity);
  figures.push_back({std::move(code), onto(square.inset(quiet)), color, opacity});
}

void Drawing::add_picture(std::shared_ptr<const Picture> picture, const Rect& box, double opacity) {
  if (box.empty()) return;
  const double scale = std::min(box.width / picture->size.width, box.height / picture->size.height);
  const Size size{picture->size.width * scale, picture->size.height * scale};
  const Rect place{box.centre().x - size.width / 2, box.centre().y - size.height / 2, size.width,
                   size.height};
  figures.push_back({std::move(picture), onto(place), {}, opacity});
}

void Drawing::add_drawing(const Drawing& other, const Matrix& place) {
  for (Figure figure : other.figures) {
    figure.place = figure.place.then(place);
    figures.push_back(std::move(figure));
  }
}

void paint(cairo_t* canvas, std::span<const Figure> figures) {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
  cairo_clip_extents(canvas, &left, &top, &right, &bottom);
  const Rect visible = Rect{left, top, right - left, bottom - top}.inset(-1);
  for (const Figure& figure : figures) {
    if (figure.bounds().intersect(visible).empty()) continue;
    cairo_save(canvas);
    transform(canvas, figure.place);
    if (std::holds_alternative<std::shared_ptr<const Picture>>(figure.shape)) clip(canvas, {0, 0, 1, 1});
    cairo_set_source_rgba(canvas, figure.color.red, figure.color.green, figure.color.blue, figure.opacity);
    std::visit(FigurePainter{canvas, figure.opacity}, figure.shape);
    cairo_restore(canvas);
  }
  check_canvas(canvas);
}

}  // namespace quire
