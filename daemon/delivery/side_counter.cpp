#include "daemon/delivery/side_counter.hpp"
#include <utility>

namespace quire {

void SideCounter::bytes_taken(std::uint64_t bytes) {
  std::optional<Counts> taken;
  for (; !written_.empty() && written_.front().offset <= bytes; written_.pop_front())
    taken = written_.front().counts;
  if (taken) all_taken(*taken);
}

void SideCounter::all_taken(const Counts& total) {
  if (total == reported_ || total.impressions < reported_.impressions) return;
  const Counts before = std::exchange(reported_, total);
  if (report_)
    report_({total.pages, (total.impressions - before.impressions) * copies_,
             (total.sheets - before.sheets) * copies_});
}

}  // namespace quire
