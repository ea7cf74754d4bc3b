#pragma once

#include "core/ticket/ticket.hpp"
#include "overlay/merge/records.hpp"
#include "scheduler/merge/cost_table.hpp"

namespace quire {

/// An item's entry in the table. The same value costs otherwise in another box or folder, or at another
/// resolution.
CostTable::Key cost_key(const Ticket& ticket, const FrameValues& values, std::uint32_t item);

struct OrderedRecords {
  std::vector<std::uint32_t> order;
  /// Estimates for drawing the frames.
  std::chrono::microseconds cost;
  std::chrono::microseconds input_order_cost;
};

/// An item costs what is registered for it, or else what was measured, or else its frame's default.
OrderedRecords order_records(const Ticket& ticket, const MergeRecords& records, MergeOrder order);

}  // namespace quire
