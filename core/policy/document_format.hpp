#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/keywords.hpp"

namespace quire {

enum class DocumentFormat {
  unknown,
  pdf,
  postscript,
  pwg_raster,
  urf,
  jpeg,
  png,
  text,
  pcl,
  pcl_xl,
  tiff,
  webp,
  heic
};
constexpr auto keywords(DocumentFormat) {
  return spelled("application/octet-stream", "application/pdf", "application/postscript", "image/pwg-raster",
                 "image/urf", "image/jpeg", "image/png", "text/plain", "application/vnd.hp-pcl",
                 "application/vnd.hp-pclxl", "image/tiff", "image/webp", "image/heic");
}

constexpr bool is_raster(DocumentFormat format) {
  return format == DocumentFormat::pwg_raster || format == DocumentFormat::urf;
}

struct Recognised {
  DocumentFormat format = DocumentFormat::unknown;
  /// The document starts at this offset, after any PJL and other wrapping.
  std::size_t offset = 0;
  /// This is true once more bytes could not change the answer.
  bool certain = false;
};

/// `recognise_format` looks no further than this.
inline constexpr std::size_t recognition_window = 64 << 10;

/// Tells a document's format from its first bytes, whatever the client called it. It only compares bytes.
Recognised recognise_format(std::string_view head);

}  // namespace quire
