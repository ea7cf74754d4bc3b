#include "filters/pcl_xl/stencils.hpp"

#include <cmath>
#include <utility>
#include "filters/splice/screen.hpp"

namespace quire {
namespace {

/// Ghostscript numbers its own patterns from 0.
constexpr int first_pattern = 20000;
constexpr int rop_and_pattern = 0xa0;
constexpr int rop_or_pattern = 0xfa;

/// Adds a shape to the path, from the cursor on.
void add_outlines(XlCommands& out, const StencilShape& shape) {
  constexpr std::size_t longest_run = 1200;
  std::pair<int, int> cursor;
  std::pair<int, int> start;
  std::vector<int> run;
  auto next = shape.coordinates.begin();
  for (std::size_t index = 0; index < shape.steps.size(); ++index) {
    const char step = shape.steps[index];
    for (int point = 0; point < (step == 'c' ? 3 : 1); ++point, next += 2)
      run.insert(run.end(), {next[0] - cursor.first, next[1] - cursor.second});
    cursor = {next[-2], next[-1]};
    const char following = index + 1 < shape.steps.size() ? shape.steps[index + 1] : 'm';
    if (step == 'm') {
      out.sint16_xy(XlAttribute::point, run[0], run[1]).then(XlOperator::set_cursor_rel);
      start = cursor;
    } else if (following == step && run.size() < longest_run) {
      continue;
    } else {
      out.relative_path(step == 'c' ? XlOperator::bezier_rel_path : XlOperator::line_rel_path, run);
    }
    run.clear();
    if (following != 'm' || step == 'm') continue;
    out.then(XlOperator::close_sub_path);
    cursor = start;
  }
}

void define_pattern(XlCommands& out, int number, int channels, const std::string& palette,
                    const Screen& screen) {
  using enum XlAttribute;
  constexpr int for_the_session = 2;
  out.color_space(channels, palette).ubyte(color_mapping, 1).ubyte(color_depth, 0);
  out.uint16(source_width, screen.side)
      .uint16(source_height, screen.side)
      .uint16_xy(destination_size, screen.side, screen.side);
  out.sint16(pattern_define_id, number)
      .ubyte(pattern_persistence, for_the_session)
      .then(XlOperator::begin_rast_pattern);
  out.uint16(start_line, 0).uint16(block_height, screen.side).ubyte(compress_mode, 0);
  out.then(XlOperator::read_rast_pattern).data(screen.rows).then(XlOperator::end_rast_pattern);
}

}  // namespace

PclXlStencils::PclXlStencils(const Splices& splices, const Output& output)
    : repeats_(splices),
      channels_(output.color_mode == ColorMode::color ? 3 : 1),
      resolution_(output.resolution.across) {}

std::string PclXlStencils::levels_of(Color color) const {
  const auto level = [](double part) { return static_cast<char>(std::lround(255 * part)); };
  if (channels_ == 1) return {level(color.lightness())};
  return {level(color.red), level(color.green), level(color.blue)};
}

void PclXlStencils::add_shapes(XlCommands& out, const Stencil& stencil) const {
  for (const auto& [shape, x, y] : stencil.shapes) {
    out.then(XlOperator::new_path).sint16_xy(XlAttribute::point, x, y).then(XlOperator::set_cursor);
    if (const auto known = repeats_.shapes.find(shape); known != repeats_.shapes.end()) {
      out.run_stream("S" + std::to_string(known->second));
    } else {
      add_outlines(out, shape);
    }
    out.then(XlOperator::paint_path);
  }
}

void PclXlStencils::add_mark(XlCommands& out, const Stencils& mark) {
  using enum XlAttribute;
  out.color_space(channels_).ubyte(fill_mode, 0).then(XlOperator::set_fill_mode);
  out.ubyte(solid_line, 0)
      .then(XlOperator::set_line_dash)
      .ubyte(line_join_style, 1)
      .then(XlOperator::set_line_join);
  for (const Stencil& stencil : mark) {
    const bool stroked = stencil.line_width > 0;
    const XlOperator set_source = stroked ? XlOperator::set_pen_source : XlOperator::set_brush_source;
    out.ubyte(stroked ? null_brush : null_pen, 0)
        .then(stroked ? XlOperator::set_brush_source : XlOperator::set_pen_source);
    if (stroked)
      out.uint16(pen_width, static_cast<int>(std::lround(stencil.line_width)))
          .then(XlOperator::set_pen_width);
    const std::string color = levels_of(stencil.color);
    if (stencil.opacity >= 1) {
      channels_ == 1 ? out.ubyte(gray_level, color.front()) : out.ubyte_array(rgb_color, color);
      add_shapes(out.then(set_source).raster_operation(rop_paint_over), stencil);
      continue;
    }
    // AND with dots on white, and then OR with dots on black, gives the dots their colour and leaves the page
    // between them as it was. Black dots need only the first step, and white ones only the second.
    const Screen screen = make_screen(mark, stencil, resolution_);
    const std::string white(channels_, '\xff');
    const std::string black(channels_, '\0');
    for (const auto& [ground, operation] :
         {std::pair(white, rop_and_pattern), std::pair(black, rop_or_pattern)}) {
      if (color == ground) continue;
      const auto [pattern, is_new] = patterns_.try_emplace(
          {ground + color, screen.rows}, first_pattern + static_cast<int>(patterns_.size()));
      if (is_new) define_pattern(new_patterns_, pattern->second, channels_, ground + color, screen);
      out.sint16(pattern_select_id, pattern->second).sint16_xy(pattern_origin, 0, 0).then(set_source);
      add_shapes(out.raster_operation(operation), stencil);
    }
  }
}

XlCommands PclXlStencils::definitions() {
  XlCommands out;
  for (const auto& [shape, number] : repeats_.shapes) {
    XlCommands body;
    add_outlines(body, shape);
    out.define_stream("S" + std::to_string(number), body);
  }
  for (const Stencils* mark : repeats_.marks_in_order) {
    XlCommands body;
    add_mark(body, *mark);
    out.define_stream("M" + std::to_string(repeats_.marks.at(mark)), body);
  }
  return out;
}

XlCommands PclXlStencils::paint(const Stencils& mark) {
  XlCommands body;
  if (const auto known = repeats_.marks.find(&mark); known != repeats_.marks.end()) {
    body.run_stream("M" + std::to_string(known->second));
  } else {
    add_mark(body, mark);
  }
  XlCommands out;
  out.then(XlOperator::push_gs)
      .append(std::exchange(new_patterns_, {}))
      .append(body)
      .then(XlOperator::pop_gs);
  return out;
}

}  // namespace quire
