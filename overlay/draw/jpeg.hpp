#pragma once

#include <optional>
#include <string_view>

#include "overlay/draw/canvas.hpp"

namespace quire {

/// A picture that is held in memory has no more pixels than this.
inline constexpr long most_picture_pixels = 200'000'000;

struct JpegFacts {
  int width = 0;
  int height = 0;
  /// 1 for grey, 3 for colour and 4 for CMYK.
  int components = 0;
  /// Adobe's programs store CMYK inverted.
  bool inverted = false;
  /// EXIF's, from 1 to 8.
  int orientation = 1;
  /// Dots per inch, where the file says.
  std::optional<double> density;

  /// In pixels, once upright.
  [[nodiscard]] Size upright_size() const;
  /// From the stored pixels' unit square to the upright picture's.
  [[nodiscard]] Matrix upright() const;
};

// Both read the whole file, and throw a Failure if it is damaged, cut short or too large.

JpegFacts examine_jpeg(std::string_view bytes);
/// The pixels as stored, as an RGB image surface; fewer of them if the upright picture has only to fit
/// `room`.
Surface decode_jpeg(std::string_view bytes, JpegFacts& facts, std::optional<Size> room);

}  // namespace quire
