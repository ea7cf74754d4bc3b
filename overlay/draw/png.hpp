#pragma once

#include <string>
#include <string_view>

#include "overlay/draw/canvas.hpp"

namespace quire {

/// A PNG as it looks on white paper: one byte a pixel if grey, else three.
struct FlatPng {
  int width = 0;
  int height = 0;
  bool gray = false;
  std::string pixels;
};

// Both throw a Failure if the file is damaged or too large.

FlatPng flatten_png(std::string_view bytes);
/// An image surface that keeps the transparency.
Surface decode_png(std::string_view bytes);

std::string encode_png(const FlatPng& picture);

}  // namespace quire
