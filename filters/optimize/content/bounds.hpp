#pragma once

#include <limits>

#include "core/base/geometry.hpp"

namespace quire {

/// Stands for a number that is not known. It spreads through arithmetic, and makes bounds endless.
inline constexpr double unknown_number = std::numeric_limits<double>::quiet_NaN();

/// An upright box in PDF's coordinates, which may be empty (as it starts) or endless.
struct Bounds {
  static constexpr double far = std::numeric_limits<double>::infinity();

  double left = far;
  double bottom = far;
  double right = -far;
  double top = -far;

  static Bounds everywhere() { return {-far, -far, far, far}; }
  static Bounds between(Point corner, Point opposite);

  [[nodiscard]] bool empty() const { return left > right || bottom > top; }
  [[nodiscard]] bool endless() const { return right == far; }
  [[nodiscard]] bool contains(const Bounds& other) const;
  [[nodiscard]] Bounds intersect(const Bounds& other) const;
  [[nodiscard]] Bounds padded(double by) const;
  [[nodiscard]] Bounds mapped(const Matrix& matrix) const;
  void add(Point point);
  void add(const Bounds& other);
  bool operator==(const Bounds&) const = default;
};

/// Whether upright boxes stay upright.
bool keeps_axes(const Matrix& matrix);

/// The least that the map stretches any length.
double least_stretch(const Matrix& matrix);

}  // namespace quire
