#pragma once

#include <span>

#include "filters/io/sink.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

/// What one side's rows are made of.
struct RasterSide {
  RasterShape shape;
  /// The rows under the drawings, of the same width and height. Null for bare paper.
  const RasterPage* base = nullptr;
  Flips base_flips;
  /// Each holds a Drawing.
  std::span<const Layer> drawings;
};

/// Paints the drawings in bands. Rows that they do not touch are copied as they are, still encoded, as long
/// as the base has the side's pixel type and direction.
void write_rows(Sink& sink, const RasterSide& side);

}  // namespace quire
