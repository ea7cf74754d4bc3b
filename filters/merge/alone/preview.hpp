#pragma once

#include <string>

#include "core/system/descriptor.hpp"

namespace quire {

/// A PNG of the pages in an sRGB PWG raster file, one under another.
std::string preview_of(Descriptor raster);

}  // namespace quire
