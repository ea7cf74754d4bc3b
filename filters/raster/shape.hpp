#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/base/geometry.hpp"
#include "core/policy/printer.hpp"

namespace quire {

using Row = std::span<std::uint8_t>;
using ConstRow = std::span<const std::uint8_t>;

/// In `gray` and `rgb` the highest value is white; in `black` and `cmyk` it is full ink.
enum class Colorants { gray, rgb, black, cmyk };

struct PixelType {
  Colorants colorants = Colorants::rgb;
  /// Of each colorant: 1, 8 or 16.
  int bits = 8;

  static constexpr PixelType of(RasterType type) {
    if (type == RasterType::black_1) return {Colorants::black, 1};
    return {type == RasterType::srgb_8 ? Colorants::rgb : Colorants::gray, 8};
  }
  [[nodiscard]] constexpr int channels() const {
    return colorants == Colorants::rgb ? 3 : colorants == Colorants::cmyk ? 4 : 1;
  }
  /// The bytes that run-length coding treats as one: a pixel, or eight one-bit pixels.
  [[nodiscard]] constexpr std::size_t unit() const { return (channels() * bits + 7) / 8; }
  /// Each byte of an unprinted row.
  [[nodiscard]] constexpr std::uint8_t paper() const {
    return colorants == Colorants::gray || colorants == Colorants::rgb ? 0xff : 0;
  }
  bool operator==(const PixelType&) const = default;
};

struct RasterShape {
  int width = 0;
  int height = 0;
  int x_resolution = 0;
  int y_resolution = 0;
  PixelType type;

  bool operator==(const RasterShape&) const = default;

  /// A whole sheet, rounded as libcups does it.
  static RasterShape of(const Media& media, Dpi resolution, PixelType type) {
    return {media.width.hundredths * resolution.across / 2540,
            media.height.hundredths * resolution.down / 2540, resolution.across, resolution.down, type};
  }
  [[nodiscard]] std::size_t row_bytes() const {
    return (static_cast<std::size_t>(width) * type.channels() * type.bits + 7) / 8;
  }
  [[nodiscard]] Size size() const {
    return {width * points_per_inch / x_resolution, height * points_per_inch / y_resolution};
  }
};

}  // namespace quire
