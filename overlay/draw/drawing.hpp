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

/// A line around letters. It is drawn as a path and not as text, so a search finds the words only once.
struct Outline {
  TextBlock block;
  double width = 0;
};

/// One thing to paint. Text starts at the origin, and the other kinds of figure fill the unit square.
struct Figure {
  std::variant<Square, TextBlock, Outline, std::shared_ptr<const QrCode>, std::shared_ptr<const Picture>>
      shape;
  Matrix place;
  Color color;
  double opacity = 1;

  /// Returns a rectangle that encloses everything that the figure can paint.
  [[nodiscard]] Rect bounds() const;
  /// Returns the figure's picture if that is a PDF, which Cairo cannot paint, and otherwise null.
  [[nodiscard]] const Picture* foreign() const;
};

/// A list of figures, bottom first, measured in points. One drawing serves both PDF and raster output.
struct Drawing {
  std::vector<Figure> figures;
  /// If this is set, it is called with the processor time that rasterising the drawing took.
  std::function<void(std::chrono::microseconds)> painted;

  void add_box(const Rect& box, Color color, double opacity = 1);
  void add_text(const FittedText& text, Point corner, Color color, double opacity = 1);
  void add_outline(const FittedText& text, Point corner, Color color, double width, double opacity = 1);
  /// Adds a QR code on a white ground. The code and its quiet zone together fill `box`.
  void add_qr(const std::string& text, const Rect& box, Color color = {}, double opacity = 1);
  /// Adds a picture, centred in `box` and as large as fits.
  void add_picture(std::shared_ptr<const Picture> picture, const Rect& box, double opacity = 1);
  void add_drawing(const Drawing& other, const Matrix& place);
};

/// Paints the figures that reach into the canvas's clip, except for PDF pictures.
void paint(cairo_t* canvas, std::span<const Figure> figures);

}  // namespace quire
