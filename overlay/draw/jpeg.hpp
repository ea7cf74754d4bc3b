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
  /// This is 1 for grey, 3 for colour and 4 for CMYK.
  int components = 0;
  /// Adobe's programs store CMYK inverted.
  bool inverted = false;
  /// This is the EXIF orientation, from 1 to 8.
  int orientation = 1;
  /// This is the resolution in dots per inch, if the file states one.
  std::optional<double> density;

  /// Returns the size in pixels after the orientation has been applied.
  [[nodiscard]] Size upright_size() const;
  /// Returns the matrix that maps the unit square of the stored pixels to that of the upright picture.
  [[nodiscard]] Matrix upright() const;
};

// Both read the whole file, and throw a Failure if it is damaged, cut short or too large.

JpegFacts examine_jpeg(std::string_view bytes);
/// Returns the pixels, in their stored orientation, as an RGB image surface. If `room` is given, the picture
/// may be decoded smaller, as long as it still fills that many pixels when upright.
Surface decode_jpeg(std::string_view bytes, JpegFacts& facts, std::optional<Size> room);

}  // namespace quire
