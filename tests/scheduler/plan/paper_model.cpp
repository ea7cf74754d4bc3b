#include "tests/scheduler/plan/paper_model.hpp"

#include <algorithm>

namespace quire {
namespace {

/// A piece of paper the size of one cell, with what shows when it is turned at the binding.
struct Leaf {
  std::optional<int> up;
  std::optional<int> down;
};

/// A sheet lying face up, as its leaves along rows.
using LyingSheet = std::vector<Leaf>;

LyingSheet print_sheet(const Layout& layout, const Grid& grid, const PlannedSheet& planned) {
  const auto numbered = [](std::optional<int> index) {
    return index ? std::optional(*index + 1) : std::nullopt;
  };
  LyingSheet sheet(grid.cells());
  const bool turned = backs_need_turning(layout, grid);
  // The printer turns the sheet about one of its edges, and prints the back upright as it then lies.
  const bool printer_turns_sideways = (layout.sides == Sides::short_edge) == grid.landscape;
  const bool reader_turns_sideways = layout.binding != Binding::top;
  for (int cell = 0; cell < grid.cells(); ++cell) {
    sheet[cell].up = numbered(planned.front[cell]);
    if (planned.back.empty()) continue;
    const int printed_at = turned ? grid.cells() - 1 - cell : cell;
    int column = printed_at % grid.columns;
    int row = printed_at / grid.columns;
    if (printer_turns_sideways) {
      column = grid.columns - 1 - column;
    } else {
      row = grid.rows - 1 - row;
    }
    auto page = numbered(planned.back[cell]);
    if (page && turned != (printer_turns_sideways != reader_turns_sideways)) page = -*page;
    sheet[row * grid.columns + column].down = page;
  }
  return sheet;
}

/// The cover's half stays face up, and the other half goes round underneath.
std::vector<Leaf> fold_together(const std::vector<LyingSheet>& sheets, Binding binding) {
  const int cover = binding == Binding::right ? 0 : 1;
  std::vector<Leaf> book;
  book.reserve(2 * sheets.size());
  for (const LyingSheet& sheet : sheets) book.push_back(sheet[cover]);
  for (std::size_t index = sheets.size(); index-- > 0;)
    book.push_back({sheets[index][1 - cover].down, sheets[index][1 - cover].up});
  return book;
}

}  // namespace

std::vector<std::optional<int>> finish_and_read(const Layout& layout, const Grid& grid, int pages) {
  std::vector<LyingSheet> pile;
  pile.reserve(sheet_count(layout, pages));
  for (int index = 0; index < sheet_count(layout, pages); ++index)
    pile.push_back(print_sheet(layout, grid, plan_sheet(layout, grid, pages, index)));
  // Reverse order is for a tray that stacks face up, where each sheet lands on the one before.
  if (layout.reverse) std::reverse(pile.begin(), pile.end());

  std::vector<Leaf> book;
  if (layout.folded()) {
    const std::ptrdiff_t together = layout.imposition == Imposition::flat_stitch ? 1
                                    : layout.signature_sheets > 0                ? layout.signature_sheets
                                                                                 : pages;
    for (auto first = pile.begin(); first != pile.end();) {
      const auto end = first + std::min(together, pile.end() - first);
      for (const Leaf& leaf : fold_together({first, end}, layout.binding)) book.push_back(leaf);
      first = end;
    }
  } else {
    for (int cell = 0; cell < grid.cells(); ++cell) {
      for (const LyingSheet& sheet : pile) book.push_back(sheet[cell]);
    }
  }
  std::vector<std::optional<int>> read;
  for (const Leaf& leaf : book) {
    read.push_back(leaf.up);
    if (layout.two_sided()) read.push_back(leaf.down);
  }
  return read;
}

}  // namespace quire
