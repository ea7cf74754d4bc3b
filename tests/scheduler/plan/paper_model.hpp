#pragma once

#include <optional>
#include <vector>

#include "scheduler/plan/sheet_plan.hpp"

namespace quire {

/// Prints every sheet of a plan on a model duplex printer, then folds, cuts and stacks the paper as a person
/// would, and reads it from the front. A page that comes out upside down reads as its negative; numbers are
/// from 1.
std::vector<std::optional<int>> finish_and_read(const Layout& layout, const Grid& grid, int pages);

}  // namespace quire
