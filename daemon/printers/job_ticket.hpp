#pragma once

#include <cups/ipp.h>
#include <vector>
#include "core/ticket/report.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

/// Adds the job attributes that an IPP printer is told, which are the ticket's `output` and `sides`. The
/// filters have applied all the rest. `papers` is what they composed the job on: the first is the job's
/// media, and any others become "overrides". If it is empty, the ticket's own paper is named. Of a
/// printer that has answered, only what `ticket.ipp` lists is used.
void add_job_attributes(ipp_t* request, const Ticket& ticket, const std::vector<PaperRun>& papers);

}  // namespace quire
