#pragma once

#include "daemon/chain/job_run.hpp"
#include "daemon/delivery/deliver.hpp"

namespace quire {

/// Sends a job to a printer, as one printer job or several, and notes in `result` what became of them. Throws
/// a Failure unless all of it printed, or its fronts did and the pile has to be turned.
void send_parts(JobRun& run, const Destination& destination, const DeliveryObserver& observer,
                DeliveryResult& result);

}  // namespace quire
