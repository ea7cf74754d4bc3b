#pragma once

#include <vector>

#include "filters/optimize/content/costs.hpp"
#include "filters/optimize/content/drawing.hpp"

namespace quire {

/// The items, group by group with the costliest attribute outermost. Items that touch keep their order.
std::vector<ItemId> group_items(const ContentDrawing& drawing, const std::vector<ItemId>& items,
                                const AttributeCosts& costs);

}  // namespace quire
