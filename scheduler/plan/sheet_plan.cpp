#include "scheduler/plan/sheet_plan.hpp"

#include <algorithm>

namespace quire {
namespace {

constexpr int pages_per_folded_sheet = 4;

int sides_per_sheet(const Layout& layout) {
  return layout.two_sided() ? 2 : 1;
}

std::optional<int> page_if_any(int page, int pages) {
  return page < pages ? std::optional(page) : std::nullopt;
}

PlannedSheet folded_sheet(const Layout& layout, int pages, int sheet) {
  const int sheets = sheet_count(layout, pages);
  const int full = layout.imposition == Imposition::flat_stitch ? 1
                   : layout.signature_sheets > 0                ? layout.signature_sheets
                                                                : sheets;
  const int depth = sheet % full;
  const int outermost = sheet - depth;
  const int signature_end = pages_per_folded_sheet * std::min(outermost + full, sheets);
  const int early = pages_per_folded_sheet * outermost + 2 * depth;
  const int late = signature_end - 1 - 2 * depth;
  const auto page_at = [&](int place) -> std::optional<int> {
    if (!layout.back_cover || pages < 2) return page_if_any(place, pages);
    return place == pages_per_folded_sheet * sheets - 1 ? pages - 1 : page_if_any(place, pages - 1);
  };
  PlannedSheet planned{{page_at(late), page_at(early)}, {page_at(early + 1), page_at(late - 1)}, depth};
  if (layout.binding == Binding::right) {
    std::swap(planned.front[0], planned.front[1]);
    std::swap(planned.back[0], planned.back[1]);
  }
  return planned;
}

PlannedSheet flat_sheet(const Layout& layout, const Grid& grid, int pages, int sheet) {
  const int sides = sides_per_sheet(layout);
  const bool stacked = layout.imposition == Imposition::cut_and_stack;
  const int pages_per_pile = sheet_count(layout, pages) * sides;
  PlannedSheet planned{Cells(grid.cells()), Cells(layout.two_sided() ? grid.cells() : 0)};
  for (int place = 0; place < grid.cells(); ++place) {
    const int cell = cell_in_order(grid, layout.direction, place);
    const int page = stacked ? place * pages_per_pile + sheet * sides : sheet * sides * grid.cells() + place;
    planned.front[cell] = page_if_any(page, pages);
    if (!layout.two_sided()) continue;
    planned.back[stacked ? cell_behind(grid, layout.binding, cell) : cell] =
        page_if_any(page + (stacked ? 1 : grid.cells()), pages);
  }
  return planned;
}

}  // namespace

int sheet_count(const Layout& layout, int pages) {
  const int per_sheet = layout.folded() ? pages_per_folded_sheet : layout.number_up * sides_per_sheet(layout);
  return (pages + per_sheet - 1) / per_sheet;
}

PlannedSheet plan_sheet(const Layout& layout, const Grid& grid, int pages, int index) {
  const int sheet = layout.reverse ? sheet_count(layout, pages) - 1 - index : index;
  return layout.folded() ? folded_sheet(layout, pages, sheet) : flat_sheet(layout, grid, pages, sheet);
}

}  // namespace quire
