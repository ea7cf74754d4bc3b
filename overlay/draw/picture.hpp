#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "overlay/draw/canvas.hpp"

namespace quire {

struct Picture {
  std::filesystem::path file;
  /// This is the size of the upright picture. Only its proportions matter.
  Size size;
  /// This is null for a PDF picture in PDF output, because the PDF writer places that itself.
  Surface pixels;
  /// This maps the unit square of the pixels to that of the upright picture.
  Matrix upright;
};

/// Opens a logo that will be drawn no taller than the given number of points. The filters supply this
/// function, since only they can read PDF.
using PictureSource = std::function<std::shared_ptr<const Picture>(const std::filesystem::path&, double)>;

/// Loads a PNG or JPEG file of at most 64 MiB, or throws a Failure that names the file. For raster output,
/// `room` is the size in pixels that the picture will have to fit.
Picture load_picture(const std::filesystem::path& file, std::optional<Size> room = std::nullopt);

}  // namespace quire
