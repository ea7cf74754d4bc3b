#include "scheduler/plan/placement.hpp"

#include <algorithm>
#include <cmath>

namespace quire {
namespace {

/// Drivers round page sizes, and a page that is the size of its cell must not be rescaled for that.
constexpr double same_size_tolerance = 2 * points_per_millimetre;

/// Margins, gutters and marks together never take more than this much of a small cell.
Rect inset_within_reason(const Rect& rect, Insets by) {
  constexpr double most = 0.6;
  const double across = std::min(1.0, most * rect.width / std::max(by.left + by.right, 1e-9));
  const double down = std::min(1.0, most * rect.height / std::max(by.top + by.bottom, 1e-9));
  return rect.inset(Insets{by.top * down, by.right * across, by.bottom * down, by.left * across});
}

double scale_to_fit(Size page, Size room) {
  return std::min(room.width / page.width, room.height / page.height);
}

Matrix centred(Size page, double scale, const Rect& room, Point shift) {
  return Matrix::scale(scale, scale)
      .then(Matrix::translate(room.centre().x - page.width * scale / 2 + shift.x,
                              room.centre().y - page.height * scale / 2 + shift.y));
}

}  // namespace

SheetView view_of(const Media& media, const Margins& margins, bool landscape) {
  const Insets edge = media.margins.value_or(margins).insets();
  double ends = std::max(edge.top, edge.bottom);
  double flanks = std::max(edge.left, edge.right);
  const bool turned = landscape != media.wide() && media.width != media.height;
  if (turned) std::swap(ends, flanks);
  const Size size = turned ? media.size().turned() : media.size();
  return {size, inset_within_reason(Rect::of(size), {ends, flanks, ends, flanks})};
}

CellFrame frame_of(const Layout& layout, const Grid& grid, const SheetView& view, int cell, int depth,
                   Size page) {
  const int column = cell % grid.columns;
  const int row = cell / grid.columns;
  const Size size{view.size.width / grid.columns, view.size.height / grid.rows};
  const double half = layout.gutter.points() / 2;
  const Rect box = inset_within_reason({column * size.width, row * size.height, size.width, size.height},
                                       {row > 0 ? half : 0, column + 1 < grid.columns ? half : 0,
                                        row + 1 < grid.rows ? half : 0, column > 0 ? half : 0});
  const Rect reachable = box.intersect(view.printable);
  const Rect printable = reachable.empty() ? box : reachable;
  const double creep = layout.folded() ? (cell == 0 ? 1 : -1) * depth * layout.creep.points() : 0;
  const Point shift = grid.columns > 1 ? Point{creep, 0} : Point{0, creep};

  const bool square = std::abs(page.width - page.height) < 1;
  if (grid.cells() == 1 || square || page.landscape() == size.landscape()) return {box, printable, shift, {}};
  const Matrix to_side = Matrix::turn(page.landscape() ? -1 : 1, view.size.turned());
  const Matrix to_frame = to_side.inverse();
  const Matrix turn_only{to_frame.a, to_frame.b, to_frame.c, to_frame.d, 0, 0};
  return {to_frame.apply(box), to_frame.apply(printable), turn_only.apply(shift), to_side};
}

Matrix fit_page(Size page, const CellFrame& frame, Scaling scaling, bool shares_side,
                const Insets& reserved) {
  const Rect room = inset_within_reason(frame.printable, reserved);
  const double fitted = scale_to_fit(page, room.size());
  const double spare_width = frame.box.width - page.width;
  const double spare_height = frame.box.height - page.height;
  const bool fits = spare_width > -same_size_tolerance && spare_height > -same_size_tolerance;
  const bool same_size = fits && spare_width < same_size_tolerance && spare_height < same_size_tolerance;
  const bool automatic = scaling == Scaling::automatic || scaling == Scaling::auto_fit;
  const bool true_size = scaling == Scaling::none || (automatic && (shares_side ? same_size : fits));

  if (room != frame.printable)
    return centred(page, true_size ? std::min(fitted, 1.0) : fitted, room, frame.shift);
  if (true_size) return centred(page, 1, frame.box, frame.shift);
  if (scaling != Scaling::fill) return centred(page, fitted, room, frame.shift);
  return centred(page, std::max(frame.box.width / page.width, frame.box.height / page.height), frame.box,
                 frame.shift);
}

}  // namespace quire
