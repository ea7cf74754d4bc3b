#pragma once

#include <cstdint>
#include <vector>

namespace quire {

/// The values that one frame takes.
struct FrameItems {
  /// For each record, the number of its item.
  std::vector<std::uint32_t> item_of;
  /// For each item, what it costs to draw.
  std::vector<std::int64_t> costs;
};

/// The records, from 0, in the order that always takes the cheapest next, and the lowest on a tie. A record
/// costs the sum of its items that differ from those of the record before; the first costs all of its items.
std::vector<std::uint32_t> cheapest_order(const std::vector<FrameItems>& frames, std::size_t records);

/// The same, but `first` decides, and `second` only among the records that it leaves equal.
std::vector<std::uint32_t> two_stage_order(std::vector<FrameItems> first,
                                           const std::vector<FrameItems>& second, std::size_t records);

std::int64_t cost_of_order(const std::vector<FrameItems>& frames, const std::vector<std::uint32_t>& order);

}  // namespace quire
