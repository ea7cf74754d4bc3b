#include "filters/raster/pixels.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace quire {
namespace {

using Rgb = std::array<unsigned, 3>;

constexpr unsigned luminance(const Rgb& color) {
  return (77 * color[0] + 151 * color[1] + 28 * color[2] + 128) >> 8;
}

template <class Read>
void convert_each(Row into, int channels, Read read) {
  const std::size_t count = into.size() / channels;
  if (channels == 1) {
    for (std::size_t x = 0; x < count; ++x) into[x] = static_cast<std::uint8_t>(luminance(read(x)));
    return;
  }
  for (std::size_t x = 0; x < count; ++x) {
    const Rgb color = read(x);
    for (std::size_t part = 0; part < 3; ++part) into[3 * x + part] = static_cast<std::uint8_t>(color[part]);
  }
}

/// A clustered dot on a 45 degree screen, as toner does not hold single pixels well.
constexpr std::array<std::array<int, 8>, 8> dot_screen{{{24, 10, 12, 26, 35, 47, 49, 37},
                                                        {8, 0, 2, 14, 45, 59, 61, 51},
                                                        {22, 6, 4, 16, 43, 57, 63, 53},
                                                        {30, 20, 18, 28, 33, 41, 55, 39},
                                                        {34, 46, 48, 36, 25, 11, 13, 27},
                                                        {44, 58, 60, 50, 9, 1, 3, 15},
                                                        {42, 56, 62, 52, 23, 7, 5, 17},
                                                        {32, 40, 54, 38, 31, 21, 19, 29}}};

}  // namespace

void convert_row(ConstRow from, PixelType type, Row into, int channels) {
  const std::size_t step = type.bits / 8;  // Of 16 bits, the first byte is the high one.
  const unsigned invert = type.paper() == 0 ? 255 : 0;
  if (type.bits == 8 && invert == 0 && type.channels() == channels) {
    std::memcpy(into.data(), from.data(), into.size());
  } else if (type.bits == 1) {
    std::memset(into.data(), 255, into.size());
    for (std::size_t byte = 0; byte < from.size(); ++byte) {
      if (from[byte] == type.paper()) continue;
      for (std::size_t x = 8 * byte; x < std::min(8 * byte + 8, into.size() / channels); ++x) {
        if (((from[byte] ^ type.paper()) << x % 8 & 0x80) != 0) std::fill_n(&into[x * channels], channels, 0);
      }
    }
  } else if (type.channels() == 1) {
    convert_each(into, channels, [&](std::size_t x) {
      const unsigned level = from[x * step] ^ invert;
      return Rgb{level, level, level};
    });
  } else if (type.channels() == 3) {
    convert_each(into, channels, [&](std::size_t x) {
      return Rgb{from[3 * x * step], from[(3 * x + 1) * step], from[(3 * x + 2) * step]};
    });
  } else {
    convert_each(into, channels, [&](std::size_t x) {
      const auto light = [&](std::size_t part) { return 255U - from[(4 * x + part) * step]; };
      return Rgb{light(0) * light(3) / 255, light(1) * light(3) / 255, light(2) * light(3) / 255};
    });
  }
}

void mirror_row(Row row, int channels) {
  std::reverse(row.begin(), row.end());
  for (std::size_t at = 0; channels == 3 && at < row.size(); at += 3) std::swap(row[at], row[at + 2]);
}

void dither_row(ConstRow gray, int y, Row into) {
  std::fill(into.begin(), into.end(), 0);
  const auto& thresholds = dot_screen[y % 8];
  for (std::size_t x = 0; x < gray.size(); ++x) {
    if (255 - gray[x] > 4 * thresholds[x % 8] + 1) into[x / 8] |= static_cast<std::uint8_t>(0x80 >> x % 8);
  }
}

void blend_row(std::span<const std::uint32_t> over, Row row, int channels) {
  constexpr std::size_t stride = 16;
  constexpr std::array<std::uint32_t, stride> clear{};

  for (std::size_t block = 0; block < over.size(); block += stride) {
    if (block + stride <= over.size() && std::memcmp(&over[block], clear.data(), sizeof clear) == 0) continue;
    for (std::size_t x = block; x < std::min(block + stride, over.size()); ++x) {
      const unsigned through = 255 - (over[x] >> 24);
      if (through == 255) continue;

      const Rgb color{over[x] >> 16 & 255, over[x] >> 8 & 255, over[x] & 255};
      if (through == 0 && channels == 3) {
        for (std::size_t part = 0; part < 3; ++part)
          row[3 * x + part] = static_cast<std::uint8_t>(color[part]);
        continue;
      }
      for (int part = 0; part < channels; ++part) {
        std::uint8_t& under = row[x * channels + part];
        const unsigned mixed =
            (channels == 1 ? luminance(color) : color[part]) + (under * through + 127) / 255;
        under = static_cast<std::uint8_t>(std::min(mixed, 255U));
      }
    }
  }
}

}  // namespace quire
