#pragma once

#include <string_view>

#include "filters/io/sink.hpp"
#include "filters/raster/shape.hpp"

namespace quire {

/// Writes whole encoded rows, each after its repeat count, none of them irregular. A row in which a printer's
/// escape would end is written in other runs, with the same pixels.
void write_rows(Sink& sink, std::string_view rows, const RasterShape& shape);

}  // namespace quire
