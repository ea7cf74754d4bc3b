#pragma once

#include <optional>
#include "scheduler/request/resolve.hpp"

namespace quire {

/// Makes the ticket of a job that is being dispatched, from the policy and the attributes that were kept with
/// it and from what its printer can do now. Throws a Failure if that printer cannot do the job.
Ticket bind_ticket(const Queue& policy, const std::optional<Printer>& printer, const JobFacts& job,
                   const JobAttributes& attributes, const JobAttributes& from_document = {});

/// Whether such a job would get a ticket whose first sheets can print before the document's end is known.
bool prints_as_it_arrives(const Queue& policy, const std::optional<Printer>& printer,
                          const JobAttributes& attributes);

}  // namespace quire
