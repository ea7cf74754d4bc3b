#pragma once

#include <vector>

#include "filters/optimize/content/costs.hpp"
#include "filters/optimize/content/drawing.hpp"

namespace quire {

/// The items in the order of the source, less each one that a later repeat of it hides.
std::vector<ItemId> needed_items(const ContentDrawing& drawing);

/// The same items, group by group with the costliest attribute outermost. Items that touch keep their order.
std::vector<ItemId> group_items(const ContentDrawing& drawing, const std::vector<ItemId>& items,
                                const AttributeCosts& costs);

}  // namespace quire
