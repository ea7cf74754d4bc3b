#include "daemon/console/preview/view.hpp"

#include "scheduler/plan/sheet_plan.hpp"

namespace quire {

Turns body_turns(const Layout& layout) {
  const Grid grid = grid_for(layout, false);
  const int front = grid.landscape ? 1 : 0;
  return {front, front + (backs_need_turning(layout, grid) ? 2 : 0)};
}

std::vector<Leaf> reading_order(Layout layout, int sheets) {
  // Padding is paper like any other, wherever the job has put it.
  layout.back_cover = false;
  const int pages = 4 * sheets;
  std::vector<Leaf> leaves(pages);
  for (int sheet = 0; sheet < sheets; ++sheet) {
    const PlannedSheet planned = plan_sheet(layout, grid_for(layout, false), pages, sheet);
    for (const int half : {0, 1}) {
      leaves.at(planned.front.at(half).value()) = {sheet, false, half};
      leaves.at(planned.back.at(half).value()) = {sheet, true, half};
    }
  }
  return leaves;
}

}  // namespace quire
