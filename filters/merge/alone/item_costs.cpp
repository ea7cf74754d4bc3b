#include "filters/merge/alone/item_costs.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "scheduler/merge/order.hpp"

namespace quire {
namespace {

/// The nearest of 1, 2, 4, 8... ms. Items that differ only by the clock's noise then tie, and keep their
/// order.
std::int64_t in_steps(std::chrono::microseconds measured) {
  const double milliseconds = std::max(1.0, static_cast<double>(measured.count()) / 1000);
  return std::int64_t{1000} << std::lround(std::log2(milliseconds));
}

}  // namespace

CostTable::Key cost_key(const Ticket& ticket, const FrameValues& values, std::uint32_t item) {
  const Frame& frame = *values.frame;
  return CostTable::key_of(fmt::format(
      "{} {:.0f} {:.0f} {:.0f} {} {} {}", keyword(frame.kind), frame.box.width, frame.box.height,
      frame.style.size, is_raster(ticket.output.language) ? ticket.output.resolution : 0,
      frame.kind == FrameKind::image ? ticket.merge->image_folder.string() : "", values.items[item].value));
}

OrderedRecords order_records(const Ticket& ticket, const MergeRecords& records, MergeOrder order) {
  const MergeTemplate& design = *ticket.merge;
  const CostTable table = order == MergeOrder::input || design.cost_table.empty()
                              ? CostTable{}
                              : CostTable::load(design.cost_table);
  std::vector<FrameItems> images;
  std::vector<FrameItems> others;
  for (const FrameValues& values : records.frames) {
    FrameItems& frame =
        (values.frame->kind == FrameKind::image ? images : others).emplace_back(values.item_of);
    for (std::uint32_t item = 0; item < values.items.size(); ++item) {
      const auto registered = design.item_costs.find(values.items[item].value);
      const auto measured =
          registered == design.item_costs.end() ? table.find(cost_key(ticket, values, item)) : std::nullopt;
      const double milliseconds =
          registered == design.item_costs.end() ? values.frame->default_cost : registered->second;
      frame.costs.push_back(measured ? in_steps(*measured) : std::llround(1000 * milliseconds));
    }
  }
  std::vector<FrameItems> all = images;
  all.insert(all.end(), others.begin(), others.end());
  std::vector<std::uint32_t> as_given(records.count);
  std::iota(as_given.begin(), as_given.end(), 0);
  auto chosen = order == MergeOrder::input      ? as_given
                : order == MergeOrder::cheapest ? cheapest_order(all, records.count)
                                                : two_stage_order(images, others, records.count);
  const std::chrono::microseconds cost(cost_of_order(all, chosen));
  return {std::move(chosen), cost, std::chrono::microseconds(cost_of_order(all, as_given))};
}

}  // namespace quire
