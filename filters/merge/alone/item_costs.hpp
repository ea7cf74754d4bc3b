#pragma once

#include "core/ticket/ticket.hpp"
#include "overlay/merge/records.hpp"
#include "scheduler/merge/cost_table.hpp"

namespace quire {

/// Returns an item's key in the cost table. The key covers the box, the folder and the resolution, since each
/// of them changes what the same value costs.
CostTable::Key cost_key(const Ticket& ticket, const FrameValues& values, std::uint32_t item);

struct OrderedRecords {
  std::vector<std::uint32_t> order;
  /// These are the estimated times for drawing the frames.
  std::chrono::microseconds cost;
  std::chrono::microseconds input_order_cost;
};

/// Puts the records in the given order. An item's cost is the one registered for it, or else the measured
/// one, or else its frame's default.
OrderedRecords order_records(const Ticket& ticket, const MergeRecords& records, MergeOrder order);

}  // namespace quire
