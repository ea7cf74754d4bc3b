#include "filters/optimize/content/bounds.hpp"

#include <algorithm>
#include <cmath>

namespace quire {

Bounds Bounds::between(Point corner, Point opposite) {
  Bounds box;
  box.add(corner);
  box.add(opposite);
  return box;
}

bool Bounds::contains(const Bounds& other) const {
  return left <= other.left && bottom <= other.bottom && right >= other.right && top >= other.top;
}

Bounds Bounds::intersect(const Bounds& other) const {
  const Bounds both{std::max(left, other.left), std::max(bottom, other.bottom), std::min(right, other.right),
                    std::min(top, other.top)};
  return both.empty() ? Bounds{} : both;
}

Bounds Bounds::padded(double by) const {
  return empty() ? *this : between({left - by, bottom - by}, {right + by, top + by});
}

Bounds Bounds::mapped(const Matrix& matrix) const {
  if (empty() || endless()) return *this;
  Bounds box = between(matrix.apply(Point{left, bottom}), matrix.apply(Point{right, top}));
  box.add(matrix.apply(Point{left, top}));
  box.add(matrix.apply(Point{right, bottom}));
  return box;
}

void Bounds::add(Point point) {
  // Renderers' fixed-point coordinates wrap round not far beyond this.
  constexpr double farthest = 1e6;
  const bool sane = std::abs(point.x) < farthest && std::abs(point.y) < farthest;
  add(sane ? Bounds{point.x, point.y, point.x, point.y} : everywhere());
}

void Bounds::add(const Bounds& other) {
  *this = {std::min(left, other.left), std::min(bottom, other.bottom), std::max(right, other.right),
           std::max(top, other.top)};
}

bool keeps_axes(const Matrix& matrix) {
  return (matrix.b == 0 && matrix.c == 0) || (matrix.a == 0 && matrix.d == 0);
}

double least_stretch(const Matrix& matrix) {
  const double turning = std::hypot(matrix.a + matrix.d, matrix.b - matrix.c);
  const double mirroring = std::hypot(matrix.a - matrix.d, matrix.b + matrix.c);
  const double least = std::abs(turning - mirroring) / 2;
  return std::isfinite(least) ? least : 0;
}

}  // namespace quire
