#pragma once

#include <optional>

#include "filters/raster/shape.hpp"

namespace quire {

// Reads the run-length coding of one row (PWG 5102.4 section 4.4), without the repeat count that precedes it.
// `unit` is PixelType::unit().

struct RowExtent {
  std::size_t length = 0;
  /// The row uses Apple's code for "the rest is paper", which PWG raster lacks, or a run passes its end.
  bool irregular = false;
};

/// Finds the end of a row without decoding it; nothing if `bytes` end first.
std::optional<RowExtent> measure_row(ConstRow bytes, std::size_t row_bytes, std::size_t unit);

/// An encoded row in three parts, of which the middle one can be decoded, changed and encoded by itself.
struct RowWindow {
  ConstRow before;
  ConstRow inside;
  ConstRow after;
  std::size_t first_pixel = 0;
  std::size_t pixels = 0;
};

/// The smallest window around the pixels from `left` up to `right`, in a row that is not irregular.
RowWindow find_window(ConstRow row, std::size_t unit, std::size_t left, std::size_t right);

/// `bytes` must have passed `measure_row`.
void decode_row(ConstRow bytes, PixelType type, Row into);

}  // namespace quire
