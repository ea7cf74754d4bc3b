#pragma once

#include "filters/raster/shape.hpp"

namespace quire {

/// From any type to 8-bit grey or RGB, whichever `channels` says.
void convert_row(ConstRow from, PixelType type, Row into, int channels);

/// Reverses a row of 8-bit grey or RGB.
void mirror_row(Row row, int channels);

/// From 8-bit grey to 1-bit black, by an ordered dither that leaves pure black and white alone.
void dither_row(ConstRow gray, int y, Row into);

/// Lays Cairo's premultiplied ARGB over 8-bit grey or RGB.
void blend_row(std::span<const std::uint32_t> over, Row row, int channels);

}  // namespace quire
