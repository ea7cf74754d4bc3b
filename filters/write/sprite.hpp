#pragma once

#include <chrono>
#include <span>

#include "filters/sheet/page.hpp"

namespace quire {

/// A drawing at its place on a side, as transparent pixels. It is painted a band at a time, when a row of
/// that band is asked for.
class Sprite {
 public:
  /// `layer` holds a Drawing.
  Sprite(Layer layer, const RasterShape& shape);

  [[nodiscard]] bool shows(const Layer& layer, const RasterShape& shape) const;
  /// Whether any row from `first` up to `end` may be painted.
  [[nodiscard]] bool touches(int first, int end) const;

  struct Paint {
    std::span<const std::uint32_t> pixels;
    std::size_t left = 0;
  };
  /// Empty if the row is clear. Valid until the next call.
  Paint row(int y);

  /// Lets it keep up to `most` further pixels of what it paints. Returns how many it may really take.
  std::size_t allow(std::size_t most);
  [[nodiscard]] std::size_t kept() const { return kept_; }

 private:
  struct Band {
    int left = 0;
    int right = 0;
    std::vector<std::uint32_t> pixels;

    [[nodiscard]] int width() const { return right - left; }
    void trim();
  };

  [[nodiscard]] const Drawing& drawing() const;
  void paint_band(int index);

  Layer layer_;
  RasterShape shape_;
  Matrix to_pixels_;
  std::vector<Band> bands_;
  /// The band that has pixels only until the next is painted.
  std::optional<int> passing_;
  std::size_t kept_ = 0;
  std::size_t allowance_ = 0;
  int unpainted_ = 0;
  std::chrono::microseconds painting_time_{};
};

using Sprites = std::vector<std::shared_ptr<Sprite>>;

/// Gives a side the sprites of the sides before it, where it has the same drawings in the same places. Marks
/// and a merge's unchanged frames are then painted once.
class SpriteStore {
 public:
  Sprites sprites_for(std::span<const Layer> drawings, const RasterShape& shape);

 private:
  struct Entry {
    std::shared_ptr<Sprite> sprite;
    int last_side = 0;
  };

  std::vector<Entry> entries_;
  int sides_ = 0;
};

}  // namespace quire
