#pragma once

#include <string>

#include "overlay/marks/mark_layout.hpp"

namespace quire {

/// Lays out the rows of a banner, one under another.
class Column {
 public:
  Column(const DrawingResources& resources, double width) : resources_(resources), width_(width) {}

  void add_space(double height) { height_ += height; }
  void add_rule(double thickness);
  /// Long text shrinks and wraps to stay within three lines' height.
  void add_text(const std::string& text, const TextStyle& style, Align align);
  /// Adds white words on a black bar, which can be seen at the edge of a pile of paper.
  void add_bar(const std::string& text, double height);
  struct Entry {
    std::string label;
    std::string value;
  };
  /// Adds labels with their values lined up beside them. An entry without a value is left out.
  void add_entries(std::vector<Entry> entries, double size);
  void add_line(const BannerLine& line, const MarkFacts& facts, const ClockStyle& clock);

  [[nodiscard]] double height() const { return height_; }
  [[nodiscard]] const Drawing& drawing() const { return drawing_; }

 private:
  Rect take_box(Size size, Align align);

  const DrawingResources& resources_;
  double width_;
  double height_ = 0;
  Drawing drawing_;
};

}  // namespace quire
