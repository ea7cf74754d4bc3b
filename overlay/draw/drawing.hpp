#pragma once

#include <chrono>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "overlay/draw/picture.hpp"
#include "overlay/draw/qr_code.hpp"
#include "overlay/draw/typesetter.hpp"

namespace quire {

struct Square {};

/// A line around letters. It is not text, so a search finds the words only once.
struct Outline {
  TextBlock block;
  double width = 0;
};

/// One thing to paint. Text starts at the origin; the others fill the unit square.
struct Figure {
  std::variant<Square, TextBlock, Outline, std::shared_ptr<const QrCode>, std::shared_ptr<const Picture>>
      shape;
  Matrix place;
  Color color;
  double opacity = 1;

  /// Around all that it can paint.
  [[nodiscard]] Rect bounds() const;
  /// The picture, if this is a PDF that Cairo cannot paint.
  [[nodiscard]] const Picture* foreign() const;
};

/// Figures from the bottom up, in points. One drawing serves both PDF and raster.
struct Drawing {
  std::vector<Figure> figures;
  /// Optional. Told the processor time that painting it as raster took.
  std::function<void(std::chrono::microseconds)> painted;

  void add_box(const Rect& box, Color color, double opacity = 1);
  void add_text(const FittedText& text, Point corner, Color color, double opacity = 1);
  void add_outline(const FittedText& text, Point corner, Color color, double width);
  /// Dark on white, with the quiet zone inside `box`.
  void add_qr(const std::string& text, const Rect& box, Color color = {}, double opacity = 1);
  /// As large as fits `box`, in its middle.
  void add_picture(std::shared_ptr<const Picture> picture, const Rect& box, double opacity = 1);
  void add_drawing(const Drawing& other, const Matrix& place);
};

/// Paints the figures that are not foreign and that reach into the canvas's clip.
void paint(cairo_t* canvas, std::span<const Figure> figures);

}  // namespace quire
