#include "filters/pdf/traced_picture.hpp"

#include <cairo.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>

namespace quire {
namespace {

constexpr std::size_t most_tints = 12;
constexpr std::size_t most_traced_points = 12000;

/// Cairo's pixels: alpha, and red, green and blue multiplied by it.
using Argb = std::uint32_t;

int level_of(Argb pixel, int channel) {
  return static_cast<int>(pixel >> (24 - 8 * channel) & 0xffU);
}

int levels_apart(Argb one, Argb other) {
  int most = 0;
  for (int channel = 0; channel < 4; ++channel)
    most = std::max(most, std::abs(level_of(one, channel) - level_of(other, channel)));
  return most;
}

std::vector<Argb> resampled(cairo_surface_t* source, int width, int height) {
  std::vector<Argb> pixels(static_cast<std::size_t>(width) * height);
  const Surface surface(cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(pixels.data()),
                                                            CAIRO_FORMAT_ARGB32, width, height, 4 * width));
  const Canvas canvas(cairo_create(surface.get()));
  cairo_scale(canvas.get(), static_cast<double>(width) / cairo_image_surface_get_width(source),
              static_cast<double>(height) / cairo_image_surface_get_height(source));
  cairo_set_source_surface(canvas.get(), source, 0, 0);
  cairo_pattern_set_extend(cairo_get_source(canvas.get()), CAIRO_EXTEND_PAD);
  cairo_paint(canvas.get());
  check_canvas(canvas.get());
  cairo_surface_flush(surface.get());
  return pixels;
}

/// The commonest colours that are `apart` from each other. The first is clear.
std::vector<Argb> main_colors(const std::vector<Argb>& pixels, int apart) {
  std::map<Argb, std::pair<std::size_t, Argb>> counts;
  for (std::size_t at = 0; at < pixels.size(); at += 3) {
    auto& [count, example] = counts[pixels[at] & 0xf0f0f0f0U];
    // A colour that lies between its equals is a flat area's, and not that of a smoothed edge.
    if (count++ == 0 || (at > 0 && pixels[at - 1] == pixels[at])) example = pixels[at];
  }
  std::vector<std::pair<std::size_t, Argb>> common;
  common.reserve(counts.size());
  for (const auto& [bucket, entry] : counts) common.push_back(entry);
  std::sort(common.rbegin(), common.rend());
  std::vector<Argb> colors{0};
  for (const auto& [count, color] : common) {
    const auto is_far = [&, color = color](Argb other) { return levels_apart(color, other) > apart; };
    if (colors.size() <= most_tints && count * 3000 > pixels.size() &&
        std::all_of(colors.begin(), colors.end(), is_far))
      colors.push_back(color);
  }
  return colors;
}

/// Leaves out the points that lie within most of a pixel of the line between those that stay.
void simplify(const std::vector<Point>& points, std::size_t first, std::size_t last,
              std::vector<Point>& into) {
  for (std::vector<std::size_t> ends{last}; !ends.empty();) {
    const Point from = points[first];
    const Point to = points[ends.back()];
    std::size_t farthest = first;
    double most = 0.7 * std::hypot(to.x - from.x, to.y - from.y);
    for (std::size_t at = first + 1; at < ends.back(); ++at) {
      const double away =
          std::abs((to.x - from.x) * (points[at].y - from.y) - (to.y - from.y) * (points[at].x - from.x));
      if (away <= most) continue;
      most = away;
      farthest = at;
    }
    if (farthest != first) {
      ends.push_back(farthest);
      continue;
    }
    into.push_back(from);
    first = ends.back();
    ends.pop_back();
  }
}

/// Follows the edges between the pixels of one tint and all others, with the tint on the right.
std::vector<std::vector<Point>> outlines_of_tint(const std::vector<std::uint8_t>& tints, int width,
                                                 int height, std::size_t tint) {
  constexpr std::size_t longest_speck = 10;
  constexpr std::array across{1, 0, -1, 0};
  constexpr std::array down{0, 1, 0, -1};
  const auto inside = [&](int x, int y) {
    return x >= 0 && y >= 0 && x < width && y < height &&
           tints[static_cast<std::size_t>(y) * width + x] == tint;
  };
  const auto has_edge = [&](int x, int y, int way) {
    // The four pixels around a corner, clockwise from the one at its lower right.
    const std::array around{inside(x, y), inside(x - 1, y), inside(x - 1, y - 1), inside(x, y - 1)};
    return around.at(way) && !around.at((way + 3) % 4);
  };
  std::vector<bool> top_followed(tints.size());
  std::vector<std::vector<Point>> outlines;
  for (int start = 0; start < width * height; ++start) {
    int x = start % width;
    int y = start / width;
    if (tints[start] != tint || top_followed[start] || inside(x, y - 1)) continue;
    std::vector<Point> points;
    for (int way = 0; way != 0 || !top_followed[static_cast<std::size_t>(y) * width + x];) {
      if (way == 0) top_followed[static_cast<std::size_t>(y) * width + x] = true;
      points.push_back({x + across.at(way) / 2.0, y + down.at(way) / 2.0});
      x += across.at(way);
      y += down.at(way);
      for (way = (way + 1) % 4; !has_edge(x, y, way);) way = (way + 3) % 4;
    }
    if (points.size() <= longest_speck) continue;
    points.push_back(points.front());
    std::vector<Point>& outline = outlines.emplace_back();
    simplify(points, 0, points.size() / 2, outline);
    simplify(points, points.size() / 2, points.size() - 1, outline);
    for (Point& point : outline) point = {point.x / width, point.y / height};
  }
  return outlines;
}

std::optional<std::vector<Tint>> trace_at(cairo_surface_t* source, int width, int height, double opacity) {
  // This many levels on the paper are not seen at reading distance.
  const int tolerance = static_cast<int>(std::min(64.0, 10 / opacity));
  const std::vector<Argb> pixels = resampled(source, width, height);
  const std::vector<Argb> colors = main_colors(pixels, tolerance);
  std::vector<std::uint8_t> nearest(pixels.size());
  std::size_t inked = 0;
  std::size_t wrong = 0;
  for (std::size_t at = 0; at < pixels.size(); ++at) {
    const auto closer = [&](Argb one, Argb other) {
      return levels_apart(one, pixels[at]) < levels_apart(other, pixels[at]);
    };
    nearest[at] = at > 0 && pixels[at] == pixels[at - 1]
                      ? nearest[at - 1]
                      : static_cast<std::uint8_t>(std::min_element(colors.begin(), colors.end(), closer) -
                                                  colors.begin());
    inked += pixels[at] != 0 ? 1 : 0;
    wrong += levels_apart(colors[nearest[at]], pixels[at]) > tolerance ? 1 : 0;
  }
  if (wrong * 6 > inked) return std::nullopt;
  std::vector<Tint> tints;
  std::size_t points = 0;
  for (std::size_t index = 1; index < colors.size(); ++index) {
    const double alpha = level_of(colors[index], 0);
    tints.push_back({{level_of(colors[index], 1) / alpha, level_of(colors[index], 2) / alpha,
                      level_of(colors[index], 3) / alpha},
                     alpha / 255,
                     outlines_of_tint(nearest, width, height, index)});
    for (const auto& outline : tints.back().outlines) points += outline.size();
    if (points > most_traced_points) return std::nullopt;
  }
  return tints;
}

}  // namespace

std::optional<std::vector<Tint>> trace_picture(cairo_surface_t* pixels, double opacity) {
  const double width = cairo_image_surface_get_width(pixels);
  const double height = cairo_image_surface_get_height(pixels);
  // A photograph has smooth enough outlines only at a low resolution.
  for (const double longer_side : {900.0, 300.0}) {
    const double scale = longer_side / std::max(width, height);
    if (auto tints = trace_at(pixels, std::max(1, static_cast<int>(width * scale)),
                              std::max(1, static_cast<int>(height * scale)), opacity))
      return tints;
  }
  return std::nullopt;
}

}  // namespace quire
