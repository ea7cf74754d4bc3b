#pragma once

#include <functional>
#include "daemon/chain/run.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// Makes a job's ticket from the options that a driver wrote into its document, and whether it is to be grey.
using TicketMaker = std::function<Ticket(const JobAttributes& from_document, bool gray)>;

/// Has confined filters find out what the ticket needs to know of the documents. `job.ticket` is not read.
/// Throws a Failure.
Ticket ticket_for_documents(ChainJob job, ChainControl& control, const TicketMaker& make);

}  // namespace quire
