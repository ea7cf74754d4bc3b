#pragma once

#include <string_view>
#include "core/ticket/ticket.hpp"

namespace quire {

/// The rows and columns that plain text is set in. Lengths are in points.
struct TextGrid {
  Rect area;
  double font_size = 0;
  double column_width = 0;
  double line_pitch = 0;
  std::size_t columns = 1;
  std::size_t rows = 1;
};

/// Follows "cpi" and "lpi" where the job has them. Otherwise the type shrinks, if that lets a report keep its
/// lines and its pages. `advance` is the width of the font's letters as a part of its size.
TextGrid text_grid_for(std::string_view text, Size page, const Layout& layout, double advance);

}  // namespace quire
