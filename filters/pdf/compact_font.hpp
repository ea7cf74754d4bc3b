#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>
#include "core/base/geometry.hpp"

namespace quire {

/// A glyph's outline, with 1,000 units to the em and y growing upwards from the baseline.
struct Glyph {
  /// One point is a line, and three are a Bézier curve.
  using Step = std::vector<Point>;
  /// Each contour starts with the one point that it begins at.
  std::vector<std::vector<Step>> contours;
  int advance = 1000;
};

/// The character collection that a font's CIDs belong to.
struct Collection {
  std::string registry;
  std::string ordering;
  int supplement = 0;
};

/// Writes a CID-keyed font in the Compact Font Format (Adobe Technical Notes 5176 and 5177). CID 0 is empty.
std::string compact_cid_font(const std::string& name, const Collection& collection,
                             const std::map<std::uint16_t, Glyph>& glyphs);

}  // namespace quire
