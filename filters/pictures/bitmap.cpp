#include "filters/pictures/bitmap.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "core/base/failure.hpp"
#include "core/policy/limits.hpp"

namespace quire {

Bitmap Bitmap::of_size(std::int64_t columns, std::int64_t rows) {
  if (columns < 1 || rows < 1) throw Failure(reason::broken_document, "The picture has no pixels.");
  if (columns > most_picture_pixels / rows)
    throw Failure(reason::unprintable,
                  fmt::format("The picture has more than {} million pixels.", most_picture_pixels / 1000000));
  return {static_cast<int>(columns), static_cast<int>(rows)};
}

void Bitmap::add_rgba_row(std::span<const std::uint8_t> row, bool premultiplied) {
  pixels.reserve(static_cast<std::size_t>(width) * height * components);
  for (std::size_t at = 0; at + 3 < row.size(); at += 4) {
    const int alpha = row[at + 3];
    for (int part = 0; part < components; ++part) {
      const int ink = premultiplied ? row[at + part] : (row[at + part] * alpha + 127) / 255;
      pixels.push_back(static_cast<std::uint8_t>(std::min(255, ink + 255 - alpha)));
    }
  }
}

}  // namespace quire
