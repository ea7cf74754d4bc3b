#pragma once

#include "filters/raster/shape.hpp"

namespace quire {

// The run-length coding of one row (PWG 5102.4 section 4.4), without the repeat count that precedes it.
// `unit` is PixelType::unit().

/// Room that the encoders need for a row that is this long when it is decoded.
constexpr std::size_t longest_encoding(std::size_t row_bytes) {
  return 2 * row_bytes + 64;
}

/// Returns the length written. Uses AVX2 where the processor has it.
std::size_t encode_row(ConstRow row, std::size_t unit, Row into);
/// The same bytes, a pixel at a time.
std::size_t encode_row_scalar(ConstRow row, std::size_t unit, Row into);
/// Gives what `encode_row` gives for the same row of 8-bit greys as RGB pixels.
std::size_t encode_gray_row_as_rgb(ConstRow row, Row into);

}  // namespace quire
