#pragma once

#include <optional>
#include <string>
#include <vector>

#include "filters/optimize/content/drawing.hpp"

namespace quire {

/// A content stream that draws the items in this order, with only the settings, saves and scopes that they
/// need. Nothing if it would pass `most_bytes`, or nest saves more deeply than printers allow.
std::optional<std::string> write_drawing(const ContentDrawing& drawing, const std::vector<ItemId>& order,
                                         std::size_t most_bytes);

}  // namespace quire
