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
  /// Takes ownership of `layout`.
  TextBlock(PangoLayout* layout, double scale);

  [[nodiscard]] Size size() const { return size_; }
  /// Returns the area that the text can paint. Accents and swashes may take it beyond `size`.
  [[nodiscard]] Rect ink() const { return ink_; }
  /// Returns how far below the top the first line's baseline lies.
  [[nodiscard]] double baseline() const;
  [[nodiscard]] bool wrapped() const;
  [[nodiscard]] bool right_to_left() const;
  /// Returns the byte offset in the text at which each line starts.
  [[nodiscard]] std::vector<std::size_t> line_starts() const;
  /// Counts the characters that no installed font has. They are drawn as boxes that show their code.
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
  /// If this is false, a word that is wider than `width` makes the block wider.
  bool break_words = true;
};

/// Shapes text in any script, with font fallback. Metrics are unhinted, so that PDF and raster output agree.
/// All typesetters and blocks must be used from one thread.
class Typesetter {
 public:
  Typesetter();

  [[nodiscard]] TextBlock set(const Paragraph& paragraph) const;

 private:
  TextContext context_;
};

/// A block of text, with the factor by which it must be scaled down to fit.
struct FittedText {
  TextBlock block;
  double scale = 1;

  [[nodiscard]] Size size() const { return {block.size().width * scale, block.size().height * scale}; }
};

/// Fits text into `room`. The text first shrinks as far as `least_scale`, then wraps, and then shrinks
/// further.
FittedText fit_text(const Typesetter& typesetter, Paragraph paragraph, Size room, double least_scale);

/// Wraps `value` in Unicode isolates where needed, so that right-to-left letters in it cannot reorder the
/// text around it.
std::string isolate_direction(std::string_view value);

}  // namespace quire
