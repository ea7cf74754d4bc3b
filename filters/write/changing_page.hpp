#pragma once

#include "filters/io/sink.hpp"
#include "filters/write/sprite.hpp"

namespace quire {

/// The rows under a side's drawings.
struct Backdrop {
  /// Null for bare paper.
  std::shared_ptr<const RasterPage> rows;
  Flips flips;
};

/// Writes a backdrop with sprites over it, once or again and again. Rows that no sprite touches are copied
/// still encoded, as long as the backdrop has the side's pixel type and direction.
class ChangingPage {
 public:
  /// `shape` has the backdrop's width and height. If it `recurs`, painted rows are kept encoded, and are
  /// written again as they are while the same sprites lie on them. A monochrome page is grey even
  /// in RGB pixels.
  ChangingPage(const RasterShape& shape, Backdrop backdrop, bool recurs, ColorMode mode = ColorMode::color);

  /// `sprites` are from the bottom up.
  void write(Sink& sink, const Sprites& sprites);

 private:
  struct PaintedStretch {
    Sprites sprites;
    std::string encoded;
  };

  RasterShape shape_;
  Backdrop backdrop_;
  bool recurs_;
  ColorMode mode_;
  std::vector<RasterPage::Stretch> stretches_;
  std::vector<PaintedStretch> painted_;
};

}  // namespace quire
