#pragma once

#include <vector>

#include "filters/optimize/content/drawing.hpp"

namespace quire {

/// The items in the order of the source, less each one that a later repeat of it hides.
std::vector<ItemId> needed_items(const ContentDrawing& drawing);

}  // namespace quire
