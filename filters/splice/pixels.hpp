#pragma once

#include <string>
#include <string_view>

namespace quire {

/// Rows of 8-bit grey or RGB pixels, from the top.
struct Pixels {
  int width = 0;
  int height = 0;
  int channels = 1;
  std::string bytes;

  [[nodiscard]] std::size_t row_bytes() const { return static_cast<std::size_t>(width) * channels; }
};

/// The same pixels with one channel, if all of them are grey.
Pixels without_unused_color(Pixels pixels);

/// Pixels at the least depth that loses nothing.
struct PackedPixels {
  /// With a palette this is 1, 4 or 8. Without one it is 8, for each channel.
  int bits = 8;
  std::string palette;
  std::size_t row_bytes = 0;
  std::string rows;
};

PackedPixels pack_pixels(const Pixels& pixels);

}  // namespace quire
