#include "filters/pcl_xl/outlined_text.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "filters/pcl_xl/commands.hpp"
#include "filters/pcl_xl/outline_bitmap.hpp"
#include "filters/pcl_xl/tokens.hpp"

namespace quire {
namespace {

using Dot = LetterOutline::Dot;
using Step = LetterOutline::Step;

constexpr std::string_view outline_font = "@";
/// Past so many different shapes, the job is a drawing and not text, and further shapes stay paths.
constexpr std::size_t most_outlines = 6000;
constexpr std::size_t most_dots_in_letter = 2000;

int attribute_number(const PclXlCommand& command, XlAttribute name, std::size_t index = 0) {
  return command.number(static_cast<unsigned>(name), index);
}

bool has_attribute(const PclXlCommand& command, XlAttribute name) {
  return !command.value(static_cast<unsigned>(name)).empty();
}

/// Returns the points of a path's command, which are in an attribute or in its data.
std::vector<Dot> dots_of(const PclXlCommand& command) {
  for (const XlAttribute name : {XlAttribute::point, XlAttribute::end_point}) {
    if (has_attribute(command, name))
      return {{attribute_number(command, name), attribute_number(command, name, 1)}};
  }
  // The types are unsigned and signed bytes, and then unsigned and signed words.
  const int type = attribute_number(command, XlAttribute::point_type);
  const std::size_t size = type < 2 ? 1 : 2;
  const auto number = [&](std::size_t at) {
    const auto byte = [&](std::size_t offset) {
      return static_cast<unsigned char>(command.data[at + offset]);
    };
    const int value = size == 1 ? byte(0) : byte(0) | byte(1) << 8;
    const int range = 1 << (8 * size);
    return type % 2 == 1 && value >= range / 2 ? value - range : value;
  };
  std::vector<Dot> dots;
  for (std::size_t at = 0; at + 2 * size <= command.data.size(); at += 2 * size)
    dots.push_back({number(at), number(at + size)});
  return dots;
}

class OutlineConverter {
 public:
  explicit OutlineConverter(Dpi resolution) : resolution_(resolution) {}

  std::string run(std::string_view job) {
    PclXlReader reader(job);
    out_ = reader.stream();
    for (PclXlCommand command; reader.next(command);) {
      const auto tag = static_cast<XlOperator>(command.tag);
      if (tag == XlOperator::paint_path && !held_.empty() && show_letter()) {
        held_.clear();
      } else if (!held_.empty() && extend_path(command)) {
        held_ += command.bytes;
      } else {
        // The brush and the pen are set between a path and its painting.
        if (!follow_state(command)) out_ += std::exchange(held_, {});
        (tag == XlOperator::new_path ? held_ : out_) += command.bytes;
        if (tag == XlOperator::new_path) path_ = {};
      }
    }
    return std::move(out_);
  }

 private:
  /// Returns whether the command leaves the path alone.
  bool follow_state(const PclXlCommand& command) {
    switch (static_cast<XlOperator>(command.tag)) {
      case XlOperator::begin_page:
        state_ = {};
        return false;
      case XlOperator::set_pen_source:
        state_.strokes = !has_attribute(command, XlAttribute::null_pen);
        return true;
      case XlOperator::set_fill_mode:
        state_.even_odd = attribute_number(command, XlAttribute::fill_mode) == 1;
        return true;
      case XlOperator::set_rop:
        state_.paints_over = attribute_number(command, XlAttribute::rop3) == rop_paint_over;
        return true;
      case XlOperator::set_brush_source:
      case XlOperator::set_color_space:
        return true;
      default:
        return false;
    }
  }

  bool extend_path(const PclXlCommand& command) {
    using enum XlOperator;
    const auto tag = static_cast<XlOperator>(command.tag);
    const bool curves = tag == bezier_path || tag == bezier_rel_path;
    const bool relative = tag == line_rel_path || tag == bezier_rel_path;
    if (tag == close_sub_path && !path_.dots.empty()) {
      path_.steps.push_back(Step::move);
      path_.dots.push_back(start_);
      return true;
    }
    if (tag != set_cursor && (path_.dots.empty() || (!curves && !relative && tag != line_path))) return false;
    const std::vector<Dot> dots = dots_of(command);
    const std::size_t each = curves ? 3 : 1;
    if (dots.empty() || dots.size() % each != 0 || path_.dots.size() + dots.size() > most_dots_in_letter)
      return false;
    for (std::size_t first = 0; first < dots.size(); first += each) {
      const Dot origin = relative ? path_.dots.back() : Dot{};
      path_.steps.push_back(tag == set_cursor ? Step::move : curves ? Step::curve : Step::line);
      for (std::size_t at = first; at < first + each; ++at)
        path_.dots.push_back({std::clamp(origin.x + dots[at].x, -65536, 65536),
                              std::clamp(origin.y + dots[at].y, -65536, 65536)});
    }
    if (tag == set_cursor) start_ = path_.dots.back();
    return true;
  }

  /// Returns false if the path has to stay a path.
  bool show_letter() {
    if (path_.dots.empty()) return true;
    if (state_.strokes || !state_.paints_over) return false;
    Dot least = path_.dots.front();
    Dot most = least;
    for (const Dot dot : path_.dots) {
      least = {std::min(least.x, dot.x), std::min(least.y, dot.y)};
      most = {std::max(most.x, dot.x), std::max(most.y, dot.y)};
    }
    const Dot size{most.x - least.x, most.y - least.y};
    // The bitmap of a letter that is over a quarter of an inch is far larger than its path.
    const int largest = resolution_.coarsest() / 4;
    if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > largest ||
        std::min(least.x, least.y) < 0 || std::max(most.x, most.y) > INT16_MAX)
      return false;
    for (Dot& dot : path_.dots) dot = {dot.x - least.x, dot.y - least.y};
    path_.even_odd = state_.even_odd;
    auto known = bitmaps_.find(path_);
    if (known == bitmaps_.end() && bitmaps_.size() < most_outlines)
      known = bitmaps_.emplace(path_, outline_bitmap(path_, size.x, size.y)).first;
    if (known == bitmaps_.end() || known->second.empty()) return false;
    write_letter(known->second, least);
    return true;
  }

  /// Every letter is defined anew under one code. GlyphRuns then sends each bitmap once.
  void write_letter(const std::string& bitmap, Dot corner) {
    using enum XlAttribute;
    XlCommands out;
    if (!std::exchange(has_font_, true)) {
      // This is the header of a bitmap font, with a "BR" segment for its resolution and the closing segment.
      std::string header("\0\0\0\0\xfe\0\x22\0BR\0\0\0\4", 14);
      for (const int dpi : {resolution_.across, resolution_.down})
        header += {static_cast<char>(dpi >> 8), static_cast<char>(dpi)};
      header.append("\xff\xff\0\0\0\0", 6);
      out.ubyte_array(font_name, outline_font).ubyte(font_format, 0).then(XlOperator::begin_font_header);
      out.uint16(font_header_length, static_cast<int>(header.size()))
          .then(XlOperator::read_font_header)
          .data(header)
          .then(XlOperator::end_font_header);
    }
    if (!std::exchange(state_.font_chosen, true))
      out.ubyte_array(font_name, outline_font)
          .ubyte(char_size, 1)
          .uint16(symbol_set, 0)
          .then(XlOperator::set_font);
    out.ubyte_array(font_name, outline_font).then(XlOperator::begin_char);
    out.uint16(char_code, 0)
        .uint16(char_data_size, static_cast<int>(bitmap.size()))
        .then(XlOperator::read_char)
        .data(bitmap)
        .then(XlOperator::end_char);
    out.sint16_xy(point, corner.x, corner.y).then(XlOperator::set_cursor);
    out.ubyte_array(text_data, {"\0", 1}).then(XlOperator::text);
    out_ += out.bytes();
  }

  /// The defaults are the printer's at the start of a page.
  struct State {
    bool strokes = true;
    bool even_odd = false;
    bool paints_over = true;
    bool font_chosen = false;
  };

  Dpi resolution_;
  std::string out_;
  /// The commands of the path that is being built, until it is known what they are for.
  std::string held_;
  LetterOutline path_;
  Dot start_;
  State state_;
  bool has_font_ = false;
  std::map<LetterOutline, std::string> bitmaps_;
};

}  // namespace

std::string with_bitmap_text(std::string_view job, Dpi resolution) {
  return OutlineConverter(resolution).run(job);
}

}  // namespace quire
