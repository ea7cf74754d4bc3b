#pragma once

#include <optional>

#include "scheduler/request/resolve.hpp"

namespace quire {

/// Fits a ticket to a printer that was not known when the job was accepted. Marks, banners and the sheet
/// order stay as they were. Throws a Failure if that printer cannot do the job.
Ticket refit(Ticket ticket, Queue queue, const std::optional<Printer>& asked,
             const JobAttributes& attributes);

}  // namespace quire
