#pragma once

#include "core/policy/media.hpp"
#include "scheduler/plan/grid.hpp"

namespace quire {

/// A side of a sheet as the reader holds it.
struct SheetView {
  Size size;
  /// What the printer can reach, whichever way round the sheet goes in.
  Rect printable;
};

SheetView view_of(const Media& media, const Margins& margins, bool landscape);

/// The room for one page, in the coordinates of the side.
struct CellFrame {
  /// Nothing of the page leaves it.
  Rect box;
  Rect printable;
  /// Creep.
  Point shift;
  /// Takes the cell from a frame in which its page is upright, and in which the members above are given.
  Matrix to_side;
};

/// `depth` is the sheet's, in its signature. A page of another shape than a shared cell lies on its side.
CellFrame frame_of(const Layout& layout, const Grid& grid, const SheetView& view, int cell, int depth,
                   Size page);

/// Scales and moves a page within its frame. `reserved` is kept free inside the printable area.
Matrix fit_page(Size page, const CellFrame& frame, Scaling scaling, bool shares_side,
                const Insets& reserved = {});

}  // namespace quire
