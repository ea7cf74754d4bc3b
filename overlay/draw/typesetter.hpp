#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/policy/marks.hpp"
#include "overlay/draw/canvas.hpp"

using PangoLayout = struct _PangoLayout;
#include "overlay/draw/fonts.hpp"

namespace quire {

/// Shaped text, ready to draw with its top left corner at the origin.
class TextBlock {
 public:
  /// Takes `layout` over.
  TextBlock(PangoLayout* layout, double scale);

  [[nodiscard]] Size size() const { return size_; }
  /// All that it can paint, which accents and swashes take beyond `size`.
  [[nodiscard]] Rect ink() const { return ink_; }
  [[nodiscard]] bool wrapped() const;
  [[nodiscard]] bool right_to_left() const;
  /// The byte offset in the text at which each line starts.
  [[nodiscard]] std::vector<std::size_t> line_starts() const;
  /// Characters that no installed font has, which show as boxes with their code.
  [[nodiscard]] int missing_glyphs() const;
  void show(cairo_t* canvas) const;
  /// Makes the letters' outlines the current path.
  void trace(cairo_t* canvas) const;

 private:
  std::shared_ptr<PangoLayout> layout_;
  Matrix place_;
  Size size_;
  Rect ink_;
};

struct Paragraph {
  std::string text;
  TextStyle style;
  Align align = Align::left;
  /// Lines wrap at this width.
  std::optional<double> width;
  /// Otherwise a word that is wider makes the block wider.
  bool break_words = true;
};

/// Shapes text in any script, with font fallback. Metrics are unhinted, so that both lanes agree.
/// All typesetters and blocks belong to one thread.
class Typesetter {
 public:
  Typesetter();

  [[nodiscard]] TextBlock set(const Paragraph& paragraph) const;

 private:
  TextContext context_;
};

/// A block, and how far it must be scaled down to fit.
struct FittedText {
  TextBlock block;
  double scale = 1;

  [[nodiscard]] Size size() const { return {block.size().width * scale, block.size().height * scale}; }
};

/// Text that never leaves `room`: it shrinks as far as `least_scale`, then wraps, then shrinks further.
FittedText fit_text(const Typesetter& typesetter, Paragraph paragraph, Size room, double least_scale);

/// `value`, made safe to put between other text: right-to-left letters in it cannot reorder its neighbours.
std::string isolate_direction(std::string_view value);

}  // namespace quire
