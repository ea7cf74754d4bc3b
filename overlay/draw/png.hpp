#pragma once

#include <string>
#include <string_view>

#include "overlay/draw/canvas.hpp"

namespace quire {

/// A PNG as it looks on white paper. A pixel has one byte if the picture is grey, and three otherwise.
struct FlatPng {
  int width = 0;
  int height = 0;
  bool gray = false;
  std::string pixels;
};

// Both throw a Failure if the file is damaged or too large.

FlatPng flatten_png(std::string_view bytes);
/// Returns an image surface that keeps the picture's transparency.
Surface decode_png(std::string_view bytes);

/// Returns the dots per inch across and down, or zeros if the file does not say.
Size png_density(std::string_view bytes);

std::string encode_png(const FlatPng& picture);

}  // namespace quire
