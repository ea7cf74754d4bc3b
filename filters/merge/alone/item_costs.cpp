#include "filters/merge/alone/item_costs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "scheduler/merge/order.hpp"

namespace quire {
namespace {

/// Returns the measured cost of each item in microseconds. Measurements are noisy, yet similar items should
/// tie and so keep their order. Each cost is therefore rounded to the frame's median, in whole milliseconds,
/// times a whole power of four.
std::vector<std::optional<std::int64_t>> measured_costs(const Ticket& ticket, const FrameValues& values,
                                                        const CostTable& table) {
  std::vector<std::optional<std::int64_t>> costs;
  std::vector<std::int64_t> known;
  for (std::uint32_t item = 0; item < values.items.size(); ++item) {
    const auto measured = table.find(cost_key(ticket, values, item));
    costs.emplace_back();
    if (measured) costs.back() = known.emplace_back(std::max<std::int64_t>(1000, measured->count()));
  }
  if (known.empty()) return costs;
  std::sort(known.begin(), known.end());
  const auto median = static_cast<double>(known[(known.size() - 1) / 2]);
  for (auto& cost : costs) {
    if (!cost) continue;
    const double steps = std::trunc(std::log2(static_cast<double>(*cost) / median) / 2);
    cost = std::llround(1000 * std::round(median / 1000) * std::pow(4, steps));
  }
  return costs;
}

}  // namespace

CostTable::Key cost_key(const Ticket& ticket, const FrameValues& values, std::uint32_t item) {
  const Frame& frame = *values.frame;
  return CostTable::key_of(fmt::format(
      "{} {:.0f} {:.0f} {:.0f} {} {} {}", keyword(frame.kind), frame.box.width, frame.box.height,
      frame.style.size, is_raster(ticket.output.language) ? ticket.output.resolution.finest() : 0,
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
    const auto measured = measured_costs(ticket, values, table);
    for (std::uint32_t item = 0; item < values.items.size(); ++item) {
      const auto registered = design.item_costs.find(values.items[item].value);
      frame.costs.push_back(registered != design.item_costs.end()
                                ? std::llround(1000 * registered->second)
                                : measured[item].value_or(std::llround(1000 * values.frame->default_cost)));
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
