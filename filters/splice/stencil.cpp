#include "filters/splice/stencil.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <sstream>
#include "core/base/failure.hpp"

namespace quire {
namespace {

int whole_units(double value) {
  constexpr double farthest = 1e8;
  return std::isfinite(value) ? static_cast<int>(std::lround(std::clamp(value, -farthest, farthest))) : 0;
}

void transform_point(int& x, int& y, const Matrix& by) {
  const Point moved = by.apply(Point{static_cast<double>(x), static_cast<double>(y)});
  x = whole_units(moved.x);
  y = whole_units(moved.y);
}

bool read_shape(std::istream& words, PlacedShape& placed) {
  StencilShape& shape = placed.shape;
  if (!(words >> placed.x >> placed.y >> shape.steps) || shape.steps.front() != 'm' ||
      shape.steps.find_first_not_of("mlc") != std::string::npos)
    return false;
  const auto curves = static_cast<std::size_t>(std::count(shape.steps.begin(), shape.steps.end(), 'c'));
  shape.coordinates.resize(2 * shape.steps.size() + 4 * curves);
  for (int& coordinate : shape.coordinates) words >> coordinate;
  return !words.fail();
}

}  // namespace

std::string store_stencils(const Stencils& stencils) {
  std::string text;
  for (const Stencil& stencil : stencils) {
    text += fmt::format("paint {} {} {} {} {}\n", stencil.color.red, stencil.color.green, stencil.color.blue,
                        stencil.opacity, stencil.line_width);
    for (const auto& [shape, x, y] : stencil.shapes)
      text += fmt::format("shape {} {} {} {}\n", x, y, shape.steps, fmt::join(shape.coordinates, " "));
  }
  return text;
}

Stencils restore_stencils(const std::string& text) {
  Stencils stencils;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word == "paint") {
      Stencil& stencil = stencils.emplace_back();
      words >> stencil.color.red >> stencil.color.green >> stencil.color.blue >> stencil.opacity >>
          stencil.line_width;
      for (double* part : {&stencil.color.red, &stencil.color.green, &stencil.color.blue, &stencil.opacity})
        *part = std::clamp(*part, 0.0, 1.0);
      stencil.line_width = std::clamp(stencil.line_width, 0.0, 30000.0);
    } else if (word != "shape" || stencils.empty() ||
               !read_shape(words, stencils.back().shapes.emplace_back())) {
      words.setstate(std::ios::failbit);
    }
    if (words.fail()) throw Failure("The outlines of a mark cannot be read.");
  }
  return stencils;
}

Stencils transformed(Stencils stencils, const Matrix& by) {
  const Matrix linear{by.a, by.b, by.c, by.d, 0, 0};
  for (Stencil& stencil : stencils) {
    stencil.line_width *= std::sqrt(std::abs(by.a * by.d - by.b * by.c));
    for (auto& [shape, x, y] : stencil.shapes) {
      transform_point(x, y, by);
      for (std::size_t at = 0; at < shape.coordinates.size(); at += 2)
        transform_point(shape.coordinates[at], shape.coordinates[at + 1], linear);
    }
  }
  return stencils;
}

}  // namespace quire
