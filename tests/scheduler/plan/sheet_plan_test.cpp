#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <string>

#include "tests/scheduler/plan/paper_model.hpp"

namespace quire {
namespace {

using enum Imposition;

/// In the notation "(-,1)(2,-) (10,3)(4,9)".
std::string sheets_of(const Layout& layout, int pages, bool landscape = false) {
  std::string text;
  for (int index = 0; index < sheet_count(layout, pages); ++index) {
    const PlannedSheet sheet = plan_sheet(layout, grid_for(layout, landscape), pages, index);
    text += index > 0 ? " " : "";
    for (const Cells& side : {sheet.front, sheet.back}) {
      for (std::size_t cell = 0; cell < side.size(); ++cell)
        text += (cell == 0 ? "(" : ",") + (side[cell] ? std::to_string(*side[cell] + 1) : "-");
      text += side.empty() ? "" : ")";
    }
  }
  return text;
}

Layout two_sided(Imposition imposition) {
  return {
      .imposition = imposition, .sides = Sides::short_edge, .number_up = imposition == cut_and_stack ? 2 : 1};
}

bool reads_in_order(const Layout& layout, int pages, bool landscape) {
  const Grid grid = grid_for(layout, landscape);
  const auto read = finish_and_read(layout, grid, pages);
  std::vector<std::optional<int>> expected(read.size());
  for (int page = 0; page < pages; ++page) expected.at(page) = page + 1;
  if (layout.folded() && layout.back_cover && pages > 1) std::swap(expected[pages - 1], expected.back());
  const auto padding = static_cast<int>(read.size()) - pages;
  return read == expected && padding < grid.cells() * (layout.two_sided() ? 2 : 1);
}

TEST(SheetPlan, TenPagesInEachOrder) {
  EXPECT_EQ(sheets_of(two_sided(saddle_stitch), 10), "(-,1)(2,-) (10,3)(4,9) (8,5)(6,7)");
  EXPECT_EQ(sheets_of(two_sided(flat_stitch), 10), "(4,1)(2,3) (8,5)(6,7) (-,9)(10,-)");
  EXPECT_EQ(sheets_of(two_sided(cut_and_stack), 10), "(1,7)(8,2) (3,9)(10,4) (5,-)(-,6)");
}

TEST(SheetPlan, NumberUpFollowsItsDirection) {
  EXPECT_EQ(sheets_of({.number_up = 4}, 5), "(1,2,3,4) (5,-,-,-)");
  EXPECT_EQ(sheets_of({.number_up = 4, .direction = Direction::left_up}, 4), "(4,3,2,1)");
  EXPECT_EQ(sheets_of({.number_up = 6, .direction = Direction::down_right}, 6), "(1,3,5,2,4,6)");
  EXPECT_EQ(sheets_of({.number_up = 6, .direction = Direction::up_left}, 6, true), "(6,3,5,2,4,1)");
  EXPECT_EQ(sheets_of({.sides = Sides::long_edge, .number_up = 2}, 3), "(1,2)(3,-)");
}

TEST(SheetPlan, EveryCountTo200ReadsInOrder) {
  for (const Imposition imposition : {saddle_stitch, flat_stitch, cut_and_stack}) {
    for (const Binding binding : {Binding::left, Binding::right, Binding::top}) {
      for (const Sides sides : {Sides::short_edge, Sides::long_edge}) {
        for (int pages = 1; pages <= 200; ++pages) {
          for (const bool reverse : {false, true}) {
            Layout layout = two_sided(imposition);
            layout.binding = binding;
            layout.sides = sides;
            layout.reverse = reverse;
            ASSERT_TRUE(reads_in_order(layout, pages, false)) << sheets_of(layout, pages);
          }
        }
      }
    }
  }
}

RC_GTEST_PROP(SheetPlan, AnyLayoutReadsInOrder, ()) {
  const auto number = [](int least, int end) { return *rc::gen::resize(100, rc::gen::inRange(least, end)); };
  Layout layout{static_cast<Imposition>(number(1, 4)), static_cast<Binding>(number(0, 3))};
  layout.sides = static_cast<Sides>(number(layout.folded() ? 1 : 0, 3));
  layout.reverse = number(0, 2) == 1;
  layout.signature_sheets = number(0, 9);
  layout.back_cover = number(0, 2) == 1;
  layout.number_up = layout.folded() ? 1 : number_up_choices.at(number(1, 6));
  RC_ASSERT(reads_in_order(layout, number(1, 3000), number(0, 2) == 1));
}

}  // namespace
}  // namespace quire
