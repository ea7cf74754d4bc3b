#pragma once

#include <optional>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// The settings that a waiting job is to go on under, now that its queue's are `current`. Nothing if it keeps
/// its own.
///
/// A job keeps the policy that it was accepted under, with two exceptions. If its queue now leads to another
/// device, the job takes that printer's settings, so that mending an address frees the jobs that were stuck
/// on the wrong one. And a job that is held because its own policy is unusable takes the whole of the current
/// one. In both cases it keeps its access rules.
std::optional<Queue> revised_policy(const Job& job, const Queue& current);

/// `queue` with the device or the pool of `other`, and the settings that describe that printer.
Queue with_printer_of(Queue queue, const Queue& other);

}  // namespace quire
