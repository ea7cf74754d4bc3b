#include "filters/read/text_grid.hpp"

#include <algorithm>
#include "filters/read/plain_text.hpp"

namespace quire {
namespace {

/// At this size, 80 columns and 60 lines fit on A4 and on Letter, with room for marks above and below.
constexpr double usual_text_size = 10;
constexpr double pitch_per_size = 1.15;
constexpr double usual_text_margin = 50;
constexpr double least_text_margin = 15;
constexpr double least_fitted_size = 5;
/// Line printers had up to 136 columns, and 66, 72 or 88 lines. Anything longer is prose, which wraps.
constexpr std::size_t widest_report = 136;
constexpr std::size_t longest_report_page = 88;
constexpr std::size_t fanfold_lines = 66;

struct TextExtent {
  std::size_t columns = 0;
  /// This is the longest page of a text that has pages, and otherwise 0.
  std::size_t page_lines = 0;
};

TextExtent extent_of(std::string_view text) {
  TextExtent extent;
  const bool has_form_feeds = text.find('\f') != std::string_view::npos;
  std::size_t lines = 0;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\n\f"), text.size());
    if (extent.columns <= widest_report)
      extent.columns = std::max(extent.columns,
                                columns_of(printable_line(text.substr(0, std::min(end, 8 * widest_report)))));
    const bool ends_page = text.substr(end, 1) == "\f";
    lines += ends_page && end == 0 ? 0 : 1;
    extent.page_lines = std::max(extent.page_lines, lines);
    if (ends_page) lines = 0;
    text.remove_prefix(std::min(text.size(), end + (text.substr(end, 2) == "\f\n" ? 2 : 1)));
  }
  // Without form feeds, a report fills each of its pages with empty lines.
  if (!has_form_feeds) extent.page_lines = lines % fanfold_lines == 0 ? fanfold_lines : 0;
  return extent;
}

}  // namespace

TextGrid text_grid_for(std::string_view text, Size page, const Layout& layout, double advance) {
  const TextExtent extent = extent_of(text);
  const auto columns = static_cast<double>(extent.columns <= widest_report ? extent.columns : 0);
  const auto lines = static_cast<double>(extent.page_lines <= longest_report_page ? extent.page_lines : 0);
  const double margin = std::min(usual_text_margin, std::min(page.width, page.height) / 8);
  TextGrid grid{Rect::of(page).inset(margin), usual_text_size};
  // A pitch that was asked for is kept, and the margins give way to it.
  const auto margin_for = [&](double side, double needed) {
    return std::clamp((side - needed) / 2, std::min(margin, least_text_margin), margin);
  };
  // Margins that were asked for are kept, as far as they leave a fifth of the page.
  const auto take_margins = [](double& start, double& length, double side, std::optional<int> before,
                               std::optional<int> after) {
    const double end = std::min<double>(after ? *after : side - start - length, 0.4 * side);
    start = std::min<double>(before ? *before : start, 0.4 * side);
    length = side - start - end;
  };
  const TextMargins& asked = layout.text_margins;
  const auto take_sides = [&] {
    take_margins(grid.area.x, grid.area.width, page.width, asked.left, asked.right);
  };
  const auto take_ends = [&] {
    take_margins(grid.area.y, grid.area.height, page.height, asked.top, asked.bottom);
  };
  take_sides();
  take_ends();
  if (layout.characters_per_inch) {
    grid.font_size = points_per_inch / *layout.characters_per_inch / advance;
    grid.area.x = margin_for(page.width, columns * grid.font_size * advance);
    grid.area.width = page.width - 2 * grid.area.x;
    take_sides();
  } else if (columns > 0 && grid.area.width / columns / advance >= least_fitted_size) {
    grid.font_size = std::min(grid.font_size, grid.area.width / columns / advance);
  }
  grid.line_pitch = pitch_per_size * std::max(grid.font_size, usual_text_size);
  if (layout.lines_per_inch) {
    grid.line_pitch = points_per_inch / *layout.lines_per_inch;
    grid.area.y = margin_for(page.height, lines * grid.line_pitch);
    grid.area.height = page.height - 2 * grid.area.y;
    take_ends();
  } else if (lines > 0 && grid.area.height / lines >= least_fitted_size) {
    grid.line_pitch = std::min(grid.line_pitch, grid.area.height / lines);
  }
  if (!layout.characters_per_inch) grid.font_size = std::min(grid.font_size, grid.line_pitch);
  grid.column_width = grid.font_size * advance;
  const auto count = [](double room, double pitch) {
    return static_cast<std::size_t>(std::max(1.0, room / pitch + 1e-6));
  };
  grid.columns = count(grid.area.width, grid.column_width);
  grid.rows = count(grid.area.height, grid.line_pitch);
  return grid;
}

}  // namespace quire
