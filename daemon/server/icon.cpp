#include "daemon/server/icon.hpp"

#include <png.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/base/failure.hpp"

namespace quire {

std::string icon_png(int size) {
  constexpr std::array<double, 3> ground{0x1f, 0x4e, 0x79};
  // How much of a pixel is inside an edge, from its centre's distance outside it in icon widths.
  const auto cover = [&](double distance) { return std::clamp(0.5 - distance * size, 0.0, 1.0); };
  std::vector<unsigned char> pixels;
  pixels.reserve(4 * static_cast<std::size_t>(size) * size);
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      const double x = std::abs((column + 0.5) / size - 0.5);
      const double y = (row + 0.5) / size - 0.5;
      const double tile =
          cover(std::hypot(std::max(x - 0.32, 0.0), std::max(std::abs(y) - 0.32, 0.0)) - 0.16);
      // The pages rise from the fold, and each has a mark at its foot.
      const double level = y + 0.2 * x - 0.04;
      const double page = cover(std::max(std::abs(x - 0.18) - 0.165, std::abs(level) - 0.23));
      const double mark = cover(std::max(std::abs(x - 0.18) - 0.11, std::abs(level - 0.15) - 0.02));
      for (const double part : ground)
        pixels.push_back(static_cast<unsigned char>(std::lerp(part, 255.0, page * (1 - mark))));
      pixels.push_back(static_cast<unsigned char>(255 * tile));
    }
  }
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(size),
                  .height = static_cast<png_uint_32>(size),
                  .format = PNG_FORMAT_RGBA,
                  .flags = PNG_IMAGE_FLAG_FAST};
  std::string bytes(pixels.size(), '\0');
  png_alloc_size_t length = bytes.size();
  if (png_image_write_to_memory(&image, bytes.data(), &length, 0, pixels.data(), 0, nullptr) == 0)
    throw Failure("Cannot make the icon.");
  bytes.resize(length);
  return bytes;
}

}  // namespace quire
