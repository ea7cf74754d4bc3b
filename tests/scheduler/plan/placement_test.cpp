#include "scheduler/plan/placement.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace quire {
namespace {

bool lies_within(const Rect& inner, const Rect& outer) {
  const Rect wider = outer.inset(-0.01);
  return inner.x >= wider.x && inner.y >= wider.y && inner.right() <= wider.right() &&
         inner.bottom() <= wider.bottom();
}

RC_GTEST_PROP(Placement, AFittedPageStaysInItsOwnCellAndOnThePaper, ()) {
  const auto number = [](int least, int end) { return *rc::gen::resize(100, rc::gen::inRange(least, end)); };
  const Layout layout{.gutter = {number(0, 10000)}, .number_up = number_up_choices.at(number(0, 6))};
  const Grid grid = grid_for(layout, number(0, 2) == 1);
  const SheetView view = view_of(common_media().at(number(0, 10)), {}, grid.landscape);
  const Size page{static_cast<double>(number(1, 5000)), static_cast<double>(number(1, 5000))};
  const int cell = number(0, grid.cells());
  const CellFrame frame = frame_of(layout, grid, view, cell, 0, page);
  const Rect placed =
      fit_page(page, frame, Scaling::fit, grid.cells() > 1).then(frame.to_side).apply(Rect::of(page));
  const Size size{view.size.width / grid.columns, view.size.height / grid.rows};
  const int row = cell / grid.columns;
  RC_ASSERT(
      lies_within(placed, {cell % grid.columns * size.width, row * size.height, size.width, size.height}));
  RC_ASSERT(lies_within(placed, view.printable));
}

TEST(Placement, APageOfItsCellsSizeIsNotScaled) {
  const Layout booklet{.imposition = Imposition::saddle_stitch};
  const Size a5 = find_media("a5")->size();
  const CellFrame frame = frame_of(booklet, grid_for(booklet, false), view_of({}, {}, true), 1, 0, a5);
  EXPECT_EQ(fit_page(a5, frame, Scaling::automatic, true).a, 1);
  EXPECT_LT(fit_page(a5, frame, Scaling::fit, true).a, 1);
}

}  // namespace
}  // namespace quire
