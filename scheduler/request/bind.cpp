#include "scheduler/request/bind.hpp"

#include "core/base/failure.hpp"
#include "scheduler/request/document_options.hpp"
#include "scheduler/request/offer.hpp"

namespace quire {

Ticket bind_ticket(const Queue& policy, const std::optional<Printer>& printer, const JobFacts& job,
                   const JobAttributes& attributes, const JobAttributes& from_document) {
  Resolution resolution =
      resolve_with_document(policy, queue_printer(policy, printer), job, attributes, from_document);
  // The request was found good when it was accepted, so it is the printer that has changed.
  if (const Unsupported* refusal = resolution.refusal())
    throw Failure(Fault::printer, Recovery::hold, refusal->sentence, reason::unsupported);
  return std::move(resolution.ticket);
}

bool prints_as_it_arrives(const Queue& policy, const std::optional<Printer>& printer,
                          const JobAttributes& attributes) {
  const Ticket ticket = resolve_ticket(policy, queue_printer(policy, printer), {}, attributes).ticket;
  return is_raster(ticket.output.language) && ticket.ppd.empty() && !ticket.merge && !needs_all_pages(ticket);
}

}  // namespace quire
