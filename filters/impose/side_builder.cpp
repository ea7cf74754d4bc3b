#include "filters/impose/side_builder.hpp"

#include <algorithm>
#include <cmath>

namespace quire {
namespace {

constexpr long most_recent_marks = 32;

bool lies_across_page(const Mark& mark) {
  const Position position = mark.overlay->position;
  return position == Position::diagonal || position == Position::tile || position == Position::center;
}

bool is_reversed(Orientation orientation) {
  return orientation == Orientation::reverse_landscape || orientation == Orientation::reverse_portrait;
}

/// Draws ticks where the lines between cells meet the edge of the printable area. They are solid for a cut
/// and dashed for a fold.
Drawing finishing_marks(const Grid& grid, const SheetView& view, bool fold) {
  constexpr double length = 14;
  constexpr double weight = 0.4;
  Drawing drawing;
  const auto ticks = [&](double from, double to, const auto& box_at) {
    for (const double start : {from, to - length}) {
      for (int dash = 0; dash < (fold ? 7 : 1); dash += 2)
        drawing.add_box(box_at(start + dash * length / 7, fold ? length / 7 : length), {});
    }
  };
  for (int column = 1; column < grid.columns; ++column) {
    const double x = view.size.width * column / grid.columns - weight / 2;
    ticks(view.printable.y, view.printable.bottom(),
          [&](double y, double extent) { return Rect{x, y, weight, extent}; });
  }
  for (int row = 1; row < grid.rows; ++row) {
    const double y = view.size.height * row / grid.rows - weight / 2;
    ticks(view.printable.x, view.printable.right(),
          [&](double x, double extent) { return Rect{x, y, extent, weight}; });
  }
  return drawing;
}

Drawing page_border(Rect box, PageBorder border) {
  const bool twice = border == PageBorder::two || border == PageBorder::two_thick;
  const double weight = border == PageBorder::single_thick || border == PageBorder::two_thick ? 0.8 : 0.3;
  Drawing drawing;
  for (int lines = twice ? 2 : 1; lines > 0; --lines) {
    box = box.inset(2.25);
    for (const double x : {box.x, box.right() - weight}) drawing.add_box({x, box.y, weight, box.height}, {});
    for (const double y : {box.y, box.bottom() - weight}) drawing.add_box({box.x, y, box.width, weight}, {});
  }
  return drawing;
}

}  // namespace

bool MarkedPage::wants_landscape() const {
  // Many clients send "portrait" whatever the pages are, so only "landscape" overrules a page's own shape.
  const bool asked = orientation == Orientation::landscape || orientation == Orientation::reverse_landscape;
  return page.size.landscape() || (asked && !page.oriented);
}

SideBuilder::DrawnMarks SideBuilder::drawn(const std::vector<Mark>& marks, Size area) {
  if (marks.empty()) return {};
  std::erase_if(recent_,
                [&](const auto& entry) { return entry.second.last_use + most_recent_marks < uses_; });
  DrawnMarks& known = recent_[{marks, std::lround(area.width * 100), std::lround(area.height * 100)}];
  known.last_use = ++uses_;
  if (known.drawing) return known;
  LaidOutMarks laid_out = lay_out_marks(resources_, marks, area);
  known.drawing = std::make_shared<const Drawing>(std::move(laid_out.drawing));
  known.taken = laid_out.taken;
  return known;
}

void SideBuilder::add_page(Side& side, std::vector<Layer>& on_top, const Gathering& section,
                           const MarkedPage& marked, CellFrame frame) {
  const Page& page = marked.page;
  if (is_reversed(marked.orientation) && !page.oriented) {
    const Point middle = frame.printable.centre();
    frame.to_side = Matrix{-1, 0, 0, -1, 2 * middle.x, 2 * middle.y}.then(frame.to_side);
  }
  // A watermark is a drawing of its own, so that it is made once even beside a footer with the page number.
  std::vector<Mark> across;
  std::vector<Mark> at_edges;
  for (const Mark& mark : marked.marks) (lies_across_page(mark) ? across : at_edges).push_back(mark);
  const DrawnMarks marks = drawn(at_edges, frame.printable.size());
  std::array drawings{drawn(across, frame.printable.size()).drawing, marks.drawing};
  if (!marked.marks.empty() && lies_across_page(marked.marks.back())) std::swap(drawings[0], drawings[1]);
  const Layout& layout = section.layout;
  const bool automatic = layout.scaling == Scaling::automatic || layout.scaling == Scaling::auto_fit;
  const Matrix flip =
      layout.mirror && marked.from_document ? Matrix{-1, 0, 0, 1, page.size.width, 0} : Matrix{};
  const Matrix place =
      flip.then(fit_page(page.size, frame, page.scale_to_fit && automatic ? Scaling::fit : layout.scaling,
                         section.grid.cells() > 1, layout.shrink_for_marks ? marks.taken : Insets{}))
          .then(frame.to_side);
  const Rect cell = frame.to_side.apply(frame.box);
  for (const Layer& layer : page.layers()) side.layers.push_back(layer.moved(place, cell));
  for (const Page& fragment : marked.fragments) {
    const Matrix at_bottom = Matrix::translate(0, page.size.height - fragment.size.height).then(place);
    for (const Layer& layer : fragment.layers()) side.layers.push_back(layer.moved(at_bottom, cell));
  }
  if (layout.border != PageBorder::none && marked.from_document)
    on_top.push_back(
        {std::make_shared<const Drawing>(page_border(frame.printable, layout.border)), frame.to_side, cell});
  for (const auto& drawing : drawings) {
    if (drawing)
      on_top.push_back(
          {drawing, Matrix::translate(frame.printable.x, frame.printable.y).then(frame.to_side), cell});
  }
}

Side SideBuilder::build(const Gathering& section, const PlannedSheet& sheet, bool back) {
  const Cells& cells = back ? sheet.back : sheet.front;
  Grid grid = section.grid;
  if (grid.cells() == 1 && cells[0]) grid.landscape = section.pages[*cells[0]].wants_landscape();
  const SheetView view = view_of(section.paper.media, margins_, grid.landscape);
  Side side{section.paper.media, section.paper.tray, view.size, {}, back};
  std::vector<Layer> on_top;
  for (int cell = 0; cell < grid.cells(); ++cell) {
    if (!cells[cell]) continue;
    const MarkedPage& marked = section.pages[*cells[cell]];
    side.from_document = side.from_document || marked.from_document;
    const Size size = marked.page.size;
    const Size shape = marked.wants_landscape() == size.landscape() ? size : size.turned();
    add_page(side, on_top, section, marked, frame_of(section.layout, grid, view, cell, sheet.depth, shape));
  }
  if (section.layout.finishing_marks && grid.cells() > 1 && !back) {
    on_top.push_back(drawn_layer(finishing_marks(grid, view, section.layout.folded()), view.size));
  }
  side.layers.insert(side.layers.end(), on_top.begin(), on_top.end());
  if (back && section.turn_backs) side.transform(Matrix::turn(2, side.size), side.size);
  return side;
}

}  // namespace quire
