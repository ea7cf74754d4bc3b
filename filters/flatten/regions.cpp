#include "filters/flatten/regions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace quire {

void Regions::add(const Bounds& bounds) {
  constexpr std::size_t most_boxes = 48;
  const Bounds box = bounds.padded(1).intersect({0, 0, page_.width, page_.height});
  if (box.empty() || box.left == box.right || box.bottom == box.top) return;
  join_near({std::floor(box.left * scale_) / scale_,
             page_.height - std::ceil((page_.height - box.bottom) * scale_) / scale_,
             std::ceil(box.right * scale_) / scale_,
             page_.height - std::floor((page_.height - box.top) * scale_) / scale_});
  while (boxes_.size() > most_boxes) {
    gap_ *= 2;
    for (const Bounds& each : std::exchange(boxes_, {})) join_near(each);
  }
}

void Regions::join_near(Bounds box) {
  const auto is_near = [&](const Bounds& other) { return !other.intersect(box.padded(gap_)).empty(); };
  for (auto near = boxes_.begin();
       (near = std::find_if(boxes_.begin(), boxes_.end(), is_near)) != boxes_.end();) {
    box.add(*near);
    boxes_.erase(near);
  }
  boxes_.push_back(box);
}

bool Regions::cover(const Bounds& bounds) const {
  return std::any_of(boxes_.begin(), boxes_.end(), [&](const Bounds& box) { return box.contains(bounds); });
}

}  // namespace quire
