#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/policy/marks.hpp"

namespace quire {

enum class FrameKind { text, image, qr };
constexpr auto keywords(FrameKind) {
  return spelled("text", "image", "qr");
}

enum class VerticalAlign { top, middle, bottom };
constexpr auto keywords(VerticalAlign) {
  return spelled("top", "middle", "bottom");
}

/// A box on a page whose content comes from a pattern. With no `{column}` in it, the frame is fixed.
struct Frame {
  FrameKind kind = FrameKind::text;
  std::string pattern;
  /// From 1.
  int page = 1;
  /// In points.
  Rect box;
  TextStyle style{.size = 12};
  /// Text may shrink to this size to fit.
  double least_size = 6;
  bool wrap = true;
  Align align = Align::left;
  VerticalAlign vertical_align = VerticalAlign::top;
  double opacity = 1;
  std::optional<Color> background;
  /// Milliseconds to draw an item whose cost is neither registered nor measured.
  double default_cost = 1;
};

struct MergeTemplate {
  std::filesystem::path file;
  /// A PDF, whose pages are each record's. Without one, pages are of `size`.
  std::filesystem::path background;
  Size size;
  /// From the bottom up.
  std::vector<Frame> frames;
  /// The only place where a CSV's image names can lead.
  std::filesystem::path image_folder;
  /// The code page of a CSV that is not Unicode.
  std::optional<std::string> encoding;
  /// Milliseconds, by the item's value.
  std::map<std::string, double> item_costs;
  /// Where measured costs are kept; empty if they are not.
  std::filesystem::path cost_table;
};

enum class MergeOrder { input, cheapest, two_stage };
constexpr auto keywords(MergeOrder) {
  return spelled("input", "cheapest", "two-stage");
}

}  // namespace quire
