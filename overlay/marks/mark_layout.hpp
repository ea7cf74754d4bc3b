#pragma once

#include <span>
#include <string>

#include "overlay/draw/drawing.hpp"
#include "overlay/marks/facts.hpp"

namespace quire {

/// What marks and banners are drawn with.
struct Studio {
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
  /// How much of the area's top and bottom the marks there take.
  Insets taken;
};

/// Places one page's marks, none outside `area`. Marks at one edge that would overlap are stacked.
LaidOutMarks lay_out_marks(const Studio& studio, std::span<const Mark> marks, Size area);

}  // namespace quire
