#include "filters/pcl_xl/outline_bitmap.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/base/geometry.hpp"

namespace quire {
namespace {

struct OutlineEdge {
  Point from;
  Point to;
};

std::vector<OutlineEdge> edges_of(const LetterOutline& outline) {
  constexpr int pieces_of_curve = 12;
  std::vector<OutlineEdge> edges;
  Point start;
  Point at;
  auto dot = outline.dots.begin();
  const auto next = [&] {
    const auto [x, y] = *dot++;
    return Point{static_cast<double>(x), static_cast<double>(y)};
  };
  const auto line_to = [&](Point end) { edges.push_back({std::exchange(at, end), end}); };
  for (const LetterOutline::Step step : outline.steps) {
    if (step == LetterOutline::Step::move) {
      line_to(start);
      start = at = next();
    } else if (step == LetterOutline::Step::line) {
      line_to(next());
    } else {
      const std::array<Point, 4> controls{at, next(), next(), next()};
      for (int piece = 1; piece <= pieces_of_curve; ++piece) {
        const double t = static_cast<double>(piece) / pieces_of_curve;
        const double u = 1 - t;
        const auto along = [&](double Point::* axis) {
          return u * u * u * controls[0].*axis + 3 * u * t * (u * controls[1].*axis + t * controls[2].*axis) +
                 t * t * t * controls[3].*axis;
        };
        line_to({along(&Point::x), along(&Point::y)});
      }
    }
  }
  line_to(start);
  return edges;
}

}  // namespace

std::string outline_bitmap(const LetterOutline& outline, int width, int height) {
  // The header has the format, the class, and four big-endian words: left, top, width and height.
  std::string data(6, '\0');
  for (const int size : {width, height}) data += {static_cast<char>(size >> 8), static_cast<char>(size)};
  const std::vector<OutlineEdge> edges = edges_of(outline);
  bool inked = false;
  for (int y = 0; y < height; ++y) {
    const double middle = y + 0.5;
    std::vector<std::pair<double, int>> crossings;
    for (const auto& [from, to] : edges) {
      if ((from.y < middle) != (to.y < middle))
        crossings.emplace_back(std::lerp(from.x, to.x, (middle - from.y) / (to.y - from.y)),
                               to.y > from.y ? 1 : -1);
    }
    std::sort(crossings.begin(), crossings.end());
    std::string row((width + 7) / 8, '\0');
    int winding = 0;
    for (std::size_t index = 0; index + 1 < crossings.size(); ++index) {
      winding += crossings[index].second;
      if ((outline.even_odd ? winding % 2 : winding) == 0) continue;
      // A stroke that is thinner than a dot still gets one.
      const int first = std::clamp(static_cast<int>(std::lround(crossings[index].first)), 0, width - 1);
      const int end = std::clamp(static_cast<int>(std::lround(crossings[index + 1].first)), first + 1, width);
      for (int x = first; x < end; ++x) row[x / 8] = static_cast<char>(row[x / 8] | 0x80 >> x % 8);
      inked = true;
    }
    data += row;
  }
  return inked ? data : "";
}

}  // namespace quire
