#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conf/settings/server.hpp"
#include "scheduler/jobs/job.hpp"

namespace quire {

/// The wait after `failures` tries in a row: 1, 2, 4, 8 and 16 seconds, and then 30.
std::chrono::seconds retry_delay(int failures);

/// Whether only its queue and its device stand between the job and the printer.
bool is_ready(const Job& job);

struct ShownState {
  JobState state = JobState::pending;
  /// IPP's "job-state-reasons"; at least one.
  std::vector<std::string> reasons;
  std::string message;
};

ShownState shown_state(const Job& job, bool queue_stopped);

/// What time alone does to a job.
enum class Lapse { close, release, expire, discard_documents };

struct Deadline {
  Time time;
  Lapse lapse;
};

std::optional<Deadline> next_deadline(const Job& job, const ServerSettings& server);

/// The named periods of "job-hold-until" (RFC 8011 section 5.2.2), in local time.
std::vector<std::string> hold_periods();
/// `now` within the period, else its next start. Nothing for another name.
std::optional<Time> period_start(std::string_view period, Time now);

/// What becomes of an unfinished job that a daemon left behind when it died.
Job recovered(Job job, Time now);

}  // namespace quire
