#include "core/base/geometry.hpp"

#include <algorithm>
#include <cmath>

namespace quire {

Length Length::from_points(double points) {
  return from_millimetres(points / points_per_millimetre);
}

Length Length::from_millimetres(double millimetres) {
  return {static_cast<int>(std::lround(std::clamp(millimetres * 100, -1e9, 1e9)))};
}

Rect Rect::inset(const Insets& by) const {
  return {x + by.left, y + by.top, width - by.left - by.right, height - by.top - by.bottom};
}

Rect Rect::intersect(const Rect& other) const {
  const double left = std::max(x, other.x);
  const double top = std::max(y, other.y);
  return {left, top, std::max(0.0, std::min(right(), other.right()) - left),
          std::max(0.0, std::min(bottom(), other.bottom()) - top)};
}

Matrix Matrix::turn(int quarters, Size page) {
  switch ((quarters % 4 + 4) % 4) {
    case 1:
      return {0, 1, -1, 0, page.height, 0};
    case 2:
      return {-1, 0, 0, -1, page.width, page.height};
    case 3:
      return {0, -1, 1, 0, 0, page.width};
    default:
      return {};
  }
}

Matrix Matrix::then(const Matrix& next) const {
  return {a * next.a + b * next.c, a * next.b + b * next.d,          c * next.a + d * next.c,
          c * next.b + d * next.d, e * next.a + f * next.c + next.e, e * next.b + f * next.d + next.f};
}

Matrix Matrix::inverse() const {
  const double area = a * d - b * c;
  return {d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area};
}

Point Matrix::apply(Point point) const {
  return {a * point.x + c * point.y + e, b * point.x + d * point.y + f};
}

Rect Matrix::apply(const Rect& rect) const {
  const Point p = apply(Point{rect.x, rect.y});
  const Point q = apply(Point{rect.right(), rect.y});
  const Point r = apply(Point{rect.x, rect.bottom()});
  const Point s = apply(Point{rect.right(), rect.bottom()});
  const auto [left, right] = std::minmax({p.x, q.x, r.x, s.x});
  const auto [top, bottom] = std::minmax({p.y, q.y, r.y, s.y});
  return {left, top, right - left, bottom - top};
}

}  // namespace quire
