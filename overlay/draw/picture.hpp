#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "overlay/draw/canvas.hpp"

namespace quire {

struct Picture {
  std::filesystem::path file;
  /// Upright. Only its shape matters.
  Size size;
  /// Null for a PDF in the vector lane, which the PDF writer places itself.
  Surface pixels;
  /// From the pixels' unit square to the upright picture's.
  Matrix upright;
};

/// Opens a logo that will be no taller than the given points. The filters supply this, as only they read PDF.
using PictureSource = std::function<std::shared_ptr<const Picture>(const std::filesystem::path&, double)>;

/// A PNG or JPEG file of at most 64 MiB. Throws a Failure that names the file.
/// For raster, `room` gives the pixels that it will have to fit.
Picture load_picture(const std::filesystem::path& file, std::optional<Size> room = std::nullopt);

}  // namespace quire
