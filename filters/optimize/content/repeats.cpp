#include "filters/optimize/content/repeats.hpp"

#include <algorithm>
#include <unordered_set>

namespace quire {
namespace {

/// Equal for items that draw the same under the same attributes.
std::string repeat_key(const ContentDrawing& drawing, const Item& item) {
  std::string key = std::to_string(item.scope) + ' ' + item.approach;
  for (const Step& step : item.steps) {
    key += '\n' + step.text;
    for_each_slot(step.uses, [&](Slot slot) {
      key += ' ' + std::to_string(drawing.value(drawing.states[step.state], slot));
    });
  }
  return key;
}

}  // namespace

std::vector<ItemId> needed_items(const ContentDrawing& drawing) {
  std::vector<ItemId> needed;
  std::unordered_set<std::string> drawn_later;
  for (auto id = static_cast<ItemId>(drawing.items.size()); id-- > 0;) {
    const Item& item = drawing.items[id];
    // A barrier may open optional content, in which the later one is not drawn.
    if (item.bounds.endless() && !drawn_later.empty()) drawn_later = std::unordered_set<std::string>();
    if (!item.idempotent || drawn_later.insert(repeat_key(drawing, item)).second) needed.push_back(id);
  }
  std::ranges::reverse(needed);
  return needed;
}

}  // namespace quire
