#pragma once

#include <string>
#include <vector>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// A job's state in IPP's terms.
struct ShownState {
  JobState state = JobState::pending;
  /// IPP's "job-state-reasons". There is at least one.
  std::vector<std::string> reasons;
  std::string message;
};

/// What the job's queue and printer add to its state.
struct QueueCondition {
  /// Whether the queue is paused, or its printer has stopped.
  bool stopped = false;
  /// Why no job can be made for the printer yet, or empty.
  std::string not_ready;
};

/// Such as " at hall (Second floor)" for a job that prints elsewhere than at its own queue, and otherwise
/// empty.
std::string at_printer(const Job& job);

ShownState shown_state(const Job& job, const QueueCondition& queue = {});

}  // namespace quire
