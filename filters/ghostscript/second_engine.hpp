// MuPDF draws the pages that Ghostscript gets wrong. It runs as a program of its own, `mutool`, under the
// confinement of the filter that starts it.

#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include "filters/raster/shape.hpp"

namespace quire {

/// Renders one page of a PDF, counted from 1, so that it fills `shape`, which is 8-bit grey or RGB. `take` is
/// given each row from the top. Warns the user if something on the page could not be drawn, and throws a
/// Failure if that left nothing at all.
void render_with_second_engine(const std::filesystem::path& file, int page, const RasterShape& shape,
                               std::chrono::seconds limit, const std::function<void(ConstRow)>& take);

}  // namespace quire
