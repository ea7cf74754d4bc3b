#pragma once

#include <vector>

#include "filters/io/sink.hpp"
#include "filters/raster/stored_page.hpp"
#include "overlay/draw/drawing.hpp"

namespace quire {

/// A raster page, kept as encoded rows, whose frames can be given new content. A row is encoded again only if
/// a changed frame lies on it, and then only across the frames.
class ChangingPage {
 public:
  /// `background` is of `shape`, in 8-bit grey or RGB, or null for paper.
  ChangingPage(const RasterShape& shape, const RasterPage* background, std::size_t frames);

  /// Frames lie over one another in the order of their numbers.
  void set(std::size_t frame, const Drawing& drawing);
  void write(Sink& sink);

  [[nodiscard]] const RasterShape& shape() const { return shape_; }
  /// Encoded, and valid until the next `set`.
  ConstRow row(int y);

 private:
  /// A frame's content as transparent pixels, which stays while its neighbours change.
  struct Sprite {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
    std::vector<std::uint32_t> pixels;
  };

  void invalidate(const Sprite& sprite);
  void remake_row(int y);

  RasterShape shape_;
  std::vector<Sprite> sprites_;
  /// The distinct rows of the background, and which of them each row is.
  std::vector<std::vector<std::uint8_t>> background_;
  std::vector<std::size_t> background_of_;
  /// Empty where the background shows.
  std::vector<std::vector<std::uint8_t>> painted_;
  std::vector<bool> stale_;
  std::vector<std::uint8_t> pixels_;
  std::vector<std::uint8_t> encoded_;
};

}  // namespace quire
