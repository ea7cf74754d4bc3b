#include "daemon/service/refit.hpp"

#include "core/base/failure.hpp"
#include "scheduler/request/offer.hpp"

namespace quire {

Ticket refit(Ticket ticket, Queue queue, const std::optional<Printer>& asked,
             const JobAttributes& attributes) {
  queue.layout = ticket.layout;
  if (queue.layout.folded() && queue.sides == Sides::one_sided) queue.sides.reset();
  const Resolution fresh = resolve_ticket(queue, queue_printer(queue, asked), ticket.job, attributes);
  if (const Unsupported* refusal = fresh.refusal()) throw Failure(reason::unsupported, refusal->sentence);
  ticket.output = fresh.ticket.output;
  ticket.layout.sides = fresh.ticket.layout.sides;
  ticket.overrides = fresh.ticket.overrides;
  ticket.printer_copies_limit = fresh.ticket.printer_copies_limit;
  ticket.media_by_page = fresh.ticket.media_by_page;
  ticket.ppd = fresh.ticket.ppd;
  ticket.optimize = ticket.optimize && !is_raster(ticket.output.language);
  return ticket;
}

}  // namespace quire
