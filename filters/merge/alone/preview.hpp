#pragma once

#include <string>

#include "core/system/descriptor.hpp"

namespace quire {

/// Returns a PNG that shows the pages of an sRGB PWG raster file, one under another.
std::string preview_of(Descriptor raster);

}  // namespace quire
