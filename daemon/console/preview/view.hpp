#pragma once

#include <vector>

#include "core/ticket/ticket.hpp"

namespace quire {

/// Quarter turns clockwise that stand the sides of a raster up as their reader holds them.
struct Turns {
  int front = 0;
  int back = 0;
};

/// For portrait pages. A raster does not say whether its pages were landscape.
Turns body_turns(const Layout& layout);

/// Half a side of a folded sheet.
struct Leaf {
  /// In printing order, from 0.
  int sheet = 0;
  bool back = false;
  /// 0 is the left or upper half.
  int half = 0;
};

/// The pages of a booklet of so many sheets, as it reads once folded.
std::vector<Leaf> reading_order(Layout layout, int sheets);

}  // namespace quire
