#pragma once

#include <string>
#include <vector>
#include "scheduler/jobs/deadlines.hpp"
#include "scheduler/jobs/events.hpp"

namespace quire {

struct Transition {
  Job job;
  /// What the daemon has to do, in this order.
  std::vector<Effect> effects;
  /// Why the event is not possible in the job's state, or empty. If it is not, the job is unchanged.
  std::string objection;
};

/// The one way in which a job changes. It does no input or output, and reads no clock.
Transition transition(Job job, const Event& event, Time now, const JobTimes& times);

/// A job that has just been accepted, and has no document yet.
Job new_job(JobFacts facts, SharedPolicy policy, Holds holds, Time now);

/// Whether the documents must be inspected before the job can go further. That is so for rules that ask about
/// them, and in a pool. A job that waits for someone to come to the printer is inspected too, so that they
/// see what they release and learn of a broken document at once.
bool needs_inspection(const Job& job);

}  // namespace quire
