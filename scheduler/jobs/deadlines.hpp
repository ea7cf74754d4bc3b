#pragma once

#include <chrono>
#include <optional>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// The server's settings that say how long a job stays in a state.
struct JobTimes {
  /// How long an open job waits for its next document.
  std::chrono::seconds open_time{300};
  std::chrono::seconds keep_documents{0};
};

inline constexpr std::chrono::seconds longest_retry_delay{30};

/// The wait after `failures` tries in a row: 1, 2, 4, 8 and 16 seconds, and then 30.
std::chrono::seconds retry_delay(int failures);

/// When time alone will next change the job, if it ever will.
std::optional<Time> next_deadline(const Job& job, const JobTimes& times);

}  // namespace quire
