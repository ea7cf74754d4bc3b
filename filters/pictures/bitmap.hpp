#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>
#include "core/base/geometry.hpp"

namespace quire {

/// One decoded picture, as it looks on white paper.
struct Bitmap {
  int width = 0;
  int height = 0;
  /// This is 1 for grey and 3 for RGB.
  int components = 3;
  /// This is 8, or 1 for black and white, where a set bit is white and each row starts on a byte.
  int bits = 8;
  /// These are the dots per inch across and down, or zeros if the file does not say.
  Size density;
  /// This is from 1 to 8, as in TIFF and EXIF.
  int orientation = 1;
  std::vector<std::uint8_t> pixels;

  /// Throws a Failure for a size that is empty or past the limit.
  static Bitmap of_size(std::int64_t columns, std::int64_t rows);
  /// Appends a row of four bytes to the pixel, laid over white.
  void add_rgba_row(std::span<const std::uint8_t> row, bool premultiplied);
};

using TakeBitmap = std::function<void(const Bitmap&)>;

// Each decodes every page of a file, and throws a Failure if it is damaged or too large.

void decode_tiff(std::string_view bytes, const TakeBitmap& take);
void decode_webp(std::string_view bytes, const TakeBitmap& take);
void decode_heif(std::string_view bytes, const TakeBitmap& take);

}  // namespace quire
