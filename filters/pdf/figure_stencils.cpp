#include "filters/pdf/figure_stencils.hpp"

#include <cairo.h>
#include <cmath>
#include "filters/optimize/content/bounds.hpp"

namespace quire {
namespace {

/// Cairo keeps a path in 256ths of a unit. Letters are traced this much larger, so that its rounding does not
/// make two of the same letter differ.
constexpr double tracing_scale = 8;

struct Contour {
  std::string steps;
  std::vector<Point> points;
};

Contour polygon(const std::vector<Point>& corners, const Matrix& place) {
  Contour contour{"m" + std::string(corners.size() - 1, 'l')};
  for (const Point corner : corners) contour.points.push_back(place.apply(corner));
  return contour;
}

Contour box_contour(const Rect& box, const Matrix& place) {
  return polygon({{box.x, box.y}, {box.right(), box.y}, {box.right(), box.bottom()}, {box.x, box.bottom()}},
                 place);
}

std::vector<Contour> letter_contours(const TextBlock& block, const Matrix& place) {
  // Cairo leaves out the letters that lie off its surface, so this one has no bounds.
  const Surface surface(cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, nullptr));
  const Canvas canvas(cairo_create(surface.get()));
  transform(canvas.get(), place.then(Matrix::scale(tracing_scale, tracing_scale)));
  block.trace(canvas.get());
  cairo_identity_matrix(canvas.get());
  const std::unique_ptr<cairo_path_t, decltype(&cairo_path_destroy)> path(cairo_copy_path(canvas.get()),
                                                                          cairo_path_destroy);
  check_canvas(canvas.get());
  std::vector<Contour> contours;
  for (int at = 0; at < path->num_data; at += path->data[at].header.length) {
    const auto& header = path->data[at].header;
    if (header.type == CAIRO_PATH_CLOSE_PATH) continue;
    if (header.type == CAIRO_PATH_MOVE_TO) contours.emplace_back();
    contours.back().steps += header.type == CAIRO_PATH_MOVE_TO   ? 'm'
                             : header.type == CAIRO_PATH_LINE_TO ? 'l'
                                                                 : 'c';
    for (int index = 1; index < header.length; ++index)
      contours.back().points.push_back(
          {path->data[at + index].point.x / tracing_scale, path->data[at + index].point.y / tracing_scale});
  }
  std::erase_if(contours, [](const Contour& contour) { return contour.steps.size() < 2; });
  return contours;
}

std::vector<Contour> code_contours(const QrCode& code, const Matrix& place) {
  std::vector<Contour> contours;
  const Matrix of_modules = Matrix::scale(1.0 / code.side, 1.0 / code.side).then(place);
  for (int y = 0; y < code.side; ++y) {
    for (int x = 0; x < code.side; ++x) {
      const int first = x;
      while (x < code.side && code.dark[y * code.side + x]) ++x;
      if (x > first)
        contours.push_back(box_contour({1.0 * first, 1.0 * y, 1.0 * (x - first), 1}, of_modules));
    }
  }
  return contours;
}

PlacedShape shape_of(std::span<const Contour> contours) {
  const auto units = [](double value) { return static_cast<int>(std::lround(value)); };
  const Point start = contours.front().points.front();
  PlacedShape placed{{}, units(start.x), units(start.y)};
  for (const Contour& contour : contours) {
    placed.shape.steps += contour.steps;
    // The small addition keeps a coordinate that lies just between two units from going now up and now down.
    for (const Point point : contour.points)
      placed.shape.coordinates.insert(placed.shape.coordinates.end(),
                                      {units(point.x - start.x + 0.013), units(point.y - start.y + 0.013)});
  }
  return placed;
}

/// Makes a shape of each letter. A hole has to be in one shape with the outline around it, and lies within
/// that outline's box.
std::vector<PlacedShape> letter_shapes(const std::vector<Contour>& contours) {
  std::vector<std::pair<Bounds, std::vector<Contour>>> letters;
  for (const Contour& contour : contours) {
    Bounds box;
    for (const Point point : contour.points) box.add(point);
    std::vector<Contour> joined;
    std::erase_if(letters, [&](const auto& letter) {
      if (!letter.first.contains(box) && !box.contains(letter.first)) return false;
      joined.insert(joined.end(), letter.second.begin(), letter.second.end());
      box.add(letter.first);
      return true;
    });
    joined.push_back(contour);
    letters.emplace_back(box, std::move(joined));
  }
  std::vector<PlacedShape> shapes;
  shapes.reserve(letters.size());
  for (const auto& [box, parts] : letters) shapes.push_back(shape_of(parts));
  return shapes;
}

}  // namespace

const std::optional<std::vector<Tint>>& FigureStencils::tints_of(
    const std::shared_ptr<const Picture>& picture, double opacity) {
  const auto [entry, is_new] = traced_.try_emplace({picture, opacity});
  if (is_new && picture->pixels) entry->second = trace_picture(picture->pixels.get(), opacity);
  return entry->second;
}

bool FigureStencils::suit(const Figure& figure) {
  if (figure.opacity >= 1) return std::holds_alternative<Outline>(figure.shape);
  const auto* picture = std::get_if<std::shared_ptr<const Picture>>(&figure.shape);
  return picture == nullptr || tints_of(*picture, figure.opacity);
}

Stencils FigureStencils::of(std::span<const Figure> figures, const Matrix& to_form) {
  Stencils stencils;
  const auto add = [&](Stencil stencil, const std::vector<Contour>& contours, bool letters) {
    if (contours.empty() || stencil.opacity <= 0) return;
    stencil.shapes = letters ? letter_shapes(contours) : std::vector{shape_of(contours)};
    stencils.push_back(std::move(stencil));
  };
  for (const Figure& figure : figures) {
    const Matrix place =
        figure.place.then(to_form).then(Matrix::scale(stencil_units_per_point, stencil_units_per_point));
    const Stencil paint{figure.color, figure.opacity};
    if (const auto* text = std::get_if<TextBlock>(&figure.shape)) {
      add(paint, letter_contours(*text, place), true);
    } else if (const auto* outline = std::get_if<Outline>(&figure.shape)) {
      add({figure.color, figure.opacity, outline->width * std::hypot(place.a, place.b)},
          letter_contours(outline->block, place), true);
    } else if (const auto* code = std::get_if<std::shared_ptr<const QrCode>>(&figure.shape)) {
      add(paint, code_contours(**code, place), false);
    } else if (const auto* picture = std::get_if<std::shared_ptr<const Picture>>(&figure.shape)) {
      for (const Tint& tint : tints_of(*picture, figure.opacity).value_or(std::vector<Tint>{})) {
        std::vector<Contour> contours;
        contours.reserve(tint.outlines.size());
        for (const auto& corners : tint.outlines)
          contours.push_back(polygon(corners, (*picture)->upright.then(place)));
        add({tint.color, tint.alpha * figure.opacity}, contours, false);
      }
    } else {
      add(paint, {box_contour({0, 0, 1, 1}, place)}, false);
    }
  }
  return stencils;
}

}  // namespace quire
