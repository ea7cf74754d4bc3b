#include "scheduler/request/manual_duplex.hpp"

#include <algorithm>

namespace quire {

bool turns_by_hand(const Queue& queue, const Printer& printer, const Layout& layout) {
  const auto two_sided = [](Sides sides) { return sides != Sides::one_sided; };
  return (layout.folded() || queue.manual_duplex) &&
         std::none_of(printer.sides.begin(), printer.sides.end(), two_sided);
}

void plan_manual_duplex(const Queue& queue, const Printer& printer, Ticket& ticket,
                        std::vector<Unsupported>& unsupported) {
  Layout& layout = ticket.layout;
  if (!turns_by_hand(queue, printer, layout) || (!layout.two_sided() && !layout.folded())) return;
  ticket.manual_duplex = ManualDuplex{layout.two_sided() ? layout.sides : Sides::long_edge, queue.refeed};
  layout.sides = Sides::one_sided;

  // One pile is loaded into one tray, so all of it has to be on the same paper, and loose.
  if (!ticket.output.finishings.empty())
    unsupported.push_back({"finishings", Objection::substituted,
                           "A job that is turned by hand is not stapled, punched or folded."});
  ticket.output.finishings.clear();
  ticket.output.other_media.clear();
  for (PageOverride& entry : ticket.overrides) {
    if (entry.media || !entry.tray.empty())
      unsupported.push_back({"overrides", Objection::substituted,
                             "A job that is turned by hand is printed on one kind of paper."});
    entry.media.reset();
    entry.tray.clear();
  }
  const auto use_jobs_paper = [](Banner& banner) {
    banner.media.reset();
    banner.tray.clear();
  };
  use_jobs_paper(ticket.separator);
  for (BreakRule& rule : ticket.rules) {
    if (rule.banner) use_jobs_paper(*rule.banner);
  }
}

}  // namespace quire
