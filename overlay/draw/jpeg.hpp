#pragma once

#include <optional>
#include <string_view>

#include "core/policy/limits.hpp"
#include "overlay/draw/canvas.hpp"

namespace quire {

/// Returns the matrix that maps the unit square of a picture's stored pixels to that of the upright picture,
/// for an EXIF orientation from 1 to 8.
Matrix upright_matrix(int orientation);

struct JpegFacts {
  int width = 0;
  int height = 0;
  /// This is 1 for grey, 3 for colour and 4 for CMYK.
  int components = 0;
  /// Adobe's programs store CMYK inverted.
  bool inverted = false;
  /// This is the EXIF orientation, from 1 to 8.
  int orientation = 1;
  /// These are the dots per inch across and down, or zeros if the file does not say.
  Size density;

  /// Returns the size in pixels after the orientation has been applied.
  [[nodiscard]] Size upright_size() const;
  /// Returns the matrix that maps the unit square of the stored pixels to that of the upright picture.
  [[nodiscard]] Matrix upright() const { return upright_matrix(orientation); }
};

// Both read the whole file, and throw a Failure if it is damaged, cut short or too large.

JpegFacts examine_jpeg(std::string_view bytes);
/// Returns the pixels, in their stored orientation, as an RGB image surface. If `room` is given, the picture
/// may be decoded smaller, as long as it still fills that many pixels when upright.
Surface decode_jpeg(std::string_view bytes, JpegFacts& facts, std::optional<Size> room);

}  // namespace quire
