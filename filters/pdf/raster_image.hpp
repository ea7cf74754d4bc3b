#pragma once

#include "filters/pdf/object_file.hpp"
#include "filters/raster/stored_page.hpp"

namespace quire {

/// Writes a raster page as an Image XObject, a row at a time, and returns its number.
int write_raster_image(ObjectFile& file, const RasterPage& page);

}  // namespace quire
