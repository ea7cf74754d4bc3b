#pragma once

#include <compare>

namespace quire {

inline constexpr double points_per_inch = 72.0;
inline constexpr double points_per_millimetre = 72.0 / 25.4;

/// A physical length in IPP's unit, hundredths of a millimetre.
struct Length {
  int hundredths = 0;

  static Length from_points(double points);
  static Length from_millimetres(double millimetres);
  [[nodiscard]] double points() const { return hundredths * points_per_millimetre / 100; }
  auto operator<=>(const Length&) const = default;
};

// The types below are in points. The origin is the top left corner and y grows downwards, as in Cairo
// and in raster rows; only the code that reads and writes PDF knows that PDF has it the other way up.

struct Point {
  double x = 0;
  double y = 0;
};

struct Size {
  double width = 0;
  double height = 0;

  [[nodiscard]] bool landscape() const { return width > height; }
  [[nodiscard]] Size turned() const { return {height, width}; }
  bool operator==(const Size&) const = default;
};

struct Insets {
  double top = 0;
  double right = 0;
  double bottom = 0;
  double left = 0;
};

struct Rect {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  static Rect of(Size size) { return {0, 0, size.width, size.height}; }
  [[nodiscard]] Size size() const { return {width, height}; }
  [[nodiscard]] double right() const { return x + width; }
  [[nodiscard]] double bottom() const { return y + height; }
  [[nodiscard]] Point centre() const { return {x + width / 2, y + height / 2}; }
  /// Also where a side is not a number.
  [[nodiscard]] bool empty() const { return !(width > 0) || !(height > 0); }
  [[nodiscard]] Rect inset(const Insets& by) const;
  [[nodiscard]] Rect inset(double by) const { return inset(Insets{by, by, by, by}); }
  [[nodiscard]] Rect intersect(const Rect& other) const;
  bool operator==(const Rect&) const = default;
};

/// An affine map, in the order of PDF's and Cairo's: x' = a x + c y + e, y' = b x + d y + f.
struct Matrix {
  double a = 1, b = 0, c = 0, d = 1, e = 0, f = 0;

  static Matrix translate(double x, double y) { return {1, 0, 0, 1, x, y}; }
  static Matrix scale(double x, double y) { return {x, 0, 0, y, 0, 0}; }
  /// Turns a page clockwise by whole quarters, and brings its new top left corner to the origin.
  static Matrix turn(int quarters, Size page);
  /// Exchanges top and bottom of a page: between our coordinates and PDF's, either way.
  static Matrix flip(double height) { return {1, 0, 0, -1, 0, height}; }

  /// This map first, then `next`.
  [[nodiscard]] Matrix then(const Matrix& next) const;
  [[nodiscard]] Matrix inverse() const;
  [[nodiscard]] Point apply(Point point) const;
  /// The smallest upright rectangle around the image of `rect`.
  [[nodiscard]] Rect apply(const Rect& rect) const;
  bool operator==(const Matrix&) const = default;
};

}  // namespace quire
