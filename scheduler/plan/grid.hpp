#pragma once

#include "core/policy/layout.hpp"

namespace quire {

/// How a side is divided into cells, as the reader holds the sheet. Cells count along rows from the top left.
struct Grid {
  int columns = 1;
  int rows = 1;
  /// Whether the reader holds the sheet with its long edge across.
  bool landscape = false;

  [[nodiscard]] int cells() const { return columns * rows; }
  bool operator==(const Grid&) const = default;
};

/// The grid whose cells suit pages of that shape. A booklet's is fixed by its binding.
Grid grid_for(const Layout& layout, bool landscape_pages);

/// The cell that is read `place`-th, from 0.
int cell_in_order(const Grid& grid, Direction direction, int place);

/// The cell on the other side of the paper, once the sheet has been turned over at its binding.
int cell_behind(const Grid& grid, Binding binding, int cell);

/// Whether the printer flips the sheet about another edge than the reader will, so that backs have to be
/// printed upside down to read upright.
bool backs_need_turning(const Layout& layout, const Grid& grid);

}  // namespace quire
