#include "scheduler/jobs/deadlines.hpp"

#include <algorithm>

namespace quire {

std::chrono::seconds retry_delay(int failures) {
  return std::min(std::chrono::seconds(1 << std::clamp(failures - 1, 0, 5)), longest_retry_delay);
}

std::optional<Time> next_deadline(const Job& job, const JobTimes& times) {
  if (job.is<state::Retained>()) return job.finished.value_or(Time()) + times.keep_documents;
  // Times are cut to the second, so one more keeps the wait from falling short.
  if (const auto* open = std::get_if<state::Open>(&job.state))
    return open->since + times.open_time + std::chrono::seconds(1);
  if (const auto* held = std::get_if<state::Held>(&job.state)) {
    const auto until = held->holds.hold ? held->holds.hold->until : std::nullopt;
    return until && held->expires ? std::min(until, held->expires) : until ? until : held->expires;
  }
  if (const auto* turn = std::get_if<state::AwaitingTurn>(&job.state))
    return turn->reserved_until ? turn->reserved_until : turn->expires;
  return job.retry() != nullptr ? job.retry()->at : std::nullopt;
}

}  // namespace quire
