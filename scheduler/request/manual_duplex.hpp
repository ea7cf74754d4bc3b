#pragma once

#include "scheduler/request/resolve.hpp"

namespace quire {

/// Whether a job with this layout can be two-sided by having its pile turned by hand. Only a one-sided
/// printer needs that. It is always done for a booklet, and for other jobs where the queue asks for it.
bool turns_by_hand(const Queue& queue, const Printer& printer, const Layout& layout);

/// Makes a ticket whose printer cannot print both sides by itself one for manual duplex, and notes what the
/// job then has to do without.
void plan_manual_duplex(const Queue& queue, const Printer& printer, Ticket& ticket,
                        std::vector<Unsupported>& unsupported);

/// The sides of the finished sheets, whether the printer or a person turns them.
inline Sides finished_sides(const Ticket& ticket) {
  return ticket.manual_duplex ? ticket.manual_duplex->sides : ticket.layout.sides;
}

}  // namespace quire
