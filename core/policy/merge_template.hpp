#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/policy/marks.hpp"

namespace quire {

enum class FrameKind { text, image, qr, code128, ean13 };
constexpr auto keywords(FrameKind) {
  return spelled("text", "image", "qr", "code128", "ean13");
}

enum class VerticalAlign { top, middle, bottom };
constexpr auto keywords(VerticalAlign) {
  return spelled("top", "middle", "bottom");
}

/// A box on a page whose content comes from a pattern. If the pattern has no `{column}`, the frame is the
/// same for every record.
struct Frame {
  FrameKind kind = FrameKind::text;
  std::string pattern;
  /// Pages are numbered from 1.
  int page = 1;
  /// The box is measured in points.
  Rect box;
  TextStyle style{.size = 12};
  /// Text may shrink to this size to fit.
  double least_size = 6;
  bool wrap = true;
  Align align = Align::left;
  VerticalAlign vertical_align = VerticalAlign::top;
  double opacity = 1;
  std::optional<Color> background;
  /// An item whose cost is neither registered nor measured is assumed to take this many milliseconds to draw.
  double default_cost = 1;
  /// If this is set, a line whose fields are all empty stays as an empty line.
  bool keep_empty_lines = false;
  /// If this is set, a barcode has its text under it.
  bool caption = true;
};

/// A sheet of labels or cards, each of which is one page of a template.
struct LabelSheet {
  Size paper;
  /// These are the top left corners of the labels, in the order in which they are filled.
  std::vector<Point> corners;
  /// The first sheet is filled from this label on, counting from 1.
  int start = 1;
};

struct MergeTemplate {
  std::filesystem::path file;
  /// Every record is printed on the pages of this PDF. If there is none, the pages are blank and have the
  /// given `size`.
  std::filesystem::path background;
  Size size;
  /// The frames are drawn in this order, so later ones cover earlier ones.
  std::vector<Frame> frames;
  /// The image names in a CSV can refer only to files inside this folder.
  std::filesystem::path image_folder;
  /// This is the code page of a CSV that is not Unicode.
  std::optional<std::string> encoding;
  /// This maps an item's value to its registered cost in milliseconds.
  std::map<std::string, double> item_costs;
  /// Measured costs are kept in this file. If the path is empty, they are not kept.
  std::filesystem::path cost_table;
  std::optional<LabelSheet> sheet;
};

/// Returns the sheet of labels that holds the record at this place in the order, or without labels the place
/// itself. Both count from 0.
inline std::size_t sheet_of_record(const MergeTemplate& design, std::size_t place) {
  return design.sheet ? (place + design.sheet->start - 1) / design.sheet->corners.size() : place;
}

enum class MergeOrder { input, cheapest, two_stage };
constexpr auto keywords(MergeOrder) {
  return spelled("input", "cheapest", "two-stage");
}

}  // namespace quire
