#pragma once

#include <optional>
#include <vector>

#include "scheduler/plan/grid.hpp"

namespace quire {

/// For each cell, the index of its page from 0, or nothing for padding.
using Cells = std::vector<std::optional<int>>;

struct PlannedSheet {
  Cells front;
  /// As the reader sees it after turning the sheet over. No cells on a one-sided sheet.
  Cells back;
  /// How many sheets lie outside this one in its signature.
  int depth = 0;
};

int sheet_count(const Layout& layout, int pages);

/// The sheet that is printed `index`-th, from 0. It takes constant time, so no plan is ever stored.
PlannedSheet plan_sheet(const Layout& layout, const Grid& grid, int pages, int index);

}  // namespace quire
