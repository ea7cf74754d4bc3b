#pragma once

#include <span>
#include <string>

#include "overlay/draw/drawing.hpp"
#include "overlay/marks/facts.hpp"

namespace quire {

/// The fonts and pictures that marks and banners are drawn with.
struct DrawingResources {
  const Typesetter& typesetter;
  PictureSource pictures;
};

/// An overlay with its placeholders filled in for one page.
struct Mark {
  const Overlay* overlay = nullptr;
  std::string text;
  std::string qr;
  auto operator<=>(const Mark&) const = default;
};

Mark fill_mark(const Overlay& overlay, const MarkFacts& facts);

struct LaidOutMarks {
  Drawing drawing;
  /// This is how much space the marks take at the top and at the bottom of the area.
  Insets taken;
};

/// Places one page's marks inside `area`. Marks at the same edge that would overlap are stacked.
LaidOutMarks lay_out_marks(const DrawingResources& resources, std::span<const Mark> marks, Size area);

}  // namespace quire
