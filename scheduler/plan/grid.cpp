#include "scheduler/plan/grid.hpp"

namespace quire {

Grid grid_for(const Layout& layout, bool landscape_pages) {
  if (layout.folded()) return layout.binding == Binding::top ? Grid{1, 2, false} : Grid{2, 1, true};
  switch (layout.number_up) {
    case 2:
      return landscape_pages ? Grid{1, 2, false} : Grid{2, 1, true};
    case 4:
      return {2, 2, landscape_pages};
    case 6:
      return landscape_pages ? Grid{2, 3, false} : Grid{3, 2, true};
    case 9:
      return {3, 3, landscape_pages};
    case 16:
      return {4, 4, landscape_pages};
    default:
      return {1, 1, landscape_pages};
  }
}

int cell_in_order(const Grid& grid, Direction direction, int place) {
  using enum Direction;
  const bool along_rows =
      direction == right_down || direction == left_down || direction == right_up || direction == left_up;
  const bool leftwards =
      direction == left_down || direction == left_up || direction == down_left || direction == up_left;
  const bool upwards =
      direction == right_up || direction == left_up || direction == up_right || direction == up_left;
  const int column = along_rows ? place % grid.columns : place / grid.rows;
  const int row = along_rows ? place / grid.columns : place % grid.rows;
  return (upwards ? grid.rows - 1 - row : row) * grid.columns +
         (leftwards ? grid.columns - 1 - column : column);
}

int cell_behind(const Grid& grid, Binding binding, int cell) {
  const int column = cell % grid.columns;
  const int row = cell / grid.columns;
  return binding == Binding::top ? (grid.rows - 1 - row) * grid.columns + column
                                 : row * grid.columns + grid.columns - 1 - column;
}

bool backs_need_turning(const Layout& layout, const Grid& grid) {
  // Loose sheets are flipped however the user asked.
  if (layout.imposition == Imposition::none || !layout.two_sided()) return false;
  const bool bound_at_short_edge = (layout.binding == Binding::top) != grid.landscape;
  return bound_at_short_edge != (layout.sides == Sides::short_edge);
}

}  // namespace quire
