#pragma once

#include <vector>

#include "core/ticket/ticket.hpp"

namespace quire {

/// The first rule that adds sheets at `command`, or null.
const BreakRule* sheet_rule_at(const Ticket& ticket, Command command);

/// The runs of the filter chain that send a job to a real printer, in order. Mostly that is the ticket
/// itself. But a printer staples a whole job and takes its paper from one tray, so there may be an opening
/// part with the start banner, a body for each set, and a closing part, whose `progress` the caller fills in.
/// `raster_input` says that the client has made the copies already.
std::vector<Ticket> printer_jobs(Ticket ticket, bool raster_input);

}  // namespace quire
