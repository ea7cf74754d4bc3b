#pragma once

#include <functional>
#include "daemon/chain/run.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// Throws a Failure if one of the ticket's files is missing, as it is if it could not be read when the job
/// was accepted, or if its copy has been removed.
void check_policy_files(Ticket ticket);

/// Has a confined filter read the options that a driver wrote at the start of the job's document.
JobAttributes read_document_options(const ChainJob& job, ChainControl& control);

/// Makes a job's ticket from the options that a driver wrote into its document, and whether it is to be grey.
using TicketMaker = std::function<Ticket(const JobAttributes& from_document, bool gray)>;

/// Has confined filters find out what the ticket needs to know of the documents. `job.ticket` is not read.
/// Throws a Failure.
Ticket ticket_for_documents(ChainJob job, ChainControl& control, const TicketMaker& make);

}  // namespace quire
