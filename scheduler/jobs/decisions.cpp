#include "scheduler/jobs/decisions.hpp"

#include <algorithm>
#include <ctime>

#include "core/base/failure.hpp"

namespace quire {
namespace {

struct Period {
  std::string_view name;
  bool (*holds)(const std::tm&);
};

constexpr std::array periods{
    Period{"day-time", [](const std::tm& t) { return t.tm_hour >= 6 && t.tm_hour < 18; }},
    Period{"evening", [](const std::tm& t) { return t.tm_hour >= 18; }},
    Period{"night", [](const std::tm& t) { return t.tm_hour >= 22 || t.tm_hour < 6; }},
    Period{"second-shift", [](const std::tm& t) { return t.tm_hour >= 16; }},
    Period{"third-shift", [](const std::tm& t) { return t.tm_hour < 8; }},
    Period{"weekend", [](const std::tm& t) { return t.tm_wday == 0 || t.tm_wday == 6; }},
};

ShownState waiting_state(const Job& job, bool queue_stopped) {
  ShownState shown{job.held || job.locked ? JobState::held : JobState::pending, {}, job.message};
  const auto add = [&](bool applies, const std::string& reason, const std::string& sentence) {
    if (!applies) return;
    shown.reasons.push_back(reason);
    if (shown.message.empty()) shown.message = sentence;
  };
  add(job.locked && !job.password.empty(), "job-password-wait", "Waiting to be released with its password.");
  add(job.locked && job.password.empty(), "job-held-for-authorization",
      "Waiting for its owner to sign in and release it.");
  add(job.held, "job-hold-until-specified",
      job.held_until ? "Held until " + iso_time(*job.held_until) + "." : "Held until it is released.");
  add(job.open, "job-incoming", "Waiting for its document.");
  add(queue_stopped, "printer-stopped", "Waiting, because the queue is stopped.");
  add(!job.reason.empty() && !(queue_stopped && job.reason == "printer-stopped"), job.reason, "");
  add(shown.reasons.empty(), "job-queued", "Waiting for its turn.");
  return shown;
}

}  // namespace

std::chrono::seconds retry_delay(int failures) {
  return std::chrono::seconds(std::min(1 << std::clamp(failures - 1, 0, 5), 30));
}

bool is_ready(const Job& job) {
  return job.state == JobState::pending && !job.held && !job.locked && (!job.open || job.streamable);
}

ShownState shown_state(const Job& job, bool queue_stopped) {
  if (job.ended()) return {job.state, {job.reason}, job.message};
  if (job.state == JobState::pending) return waiting_state(job, queue_stopped);
  // A running job has a reason only once it has been told to end.
  if (!job.reason.empty()) return {job.state, {"processing-to-stop-point", job.reason}, job.message};
  ShownState shown{JobState::processing, {"job-printing"}, "Printing."};
  if (queue_stopped) shown = {JobState::stopped, {"printer-stopped"}, "The printer has stopped."};
  if (job.open) shown.reasons.emplace_back("job-incoming");
  return shown;
}

std::optional<Deadline> next_deadline(const Job& job, const ServerSettings& server) {
  if (job.ended()) {
    if (!job.spooled) return std::nullopt;
    return Deadline{*job.finished + server.keep_documents, Lapse::discard_documents};
  }
  if (job.state != JobState::pending || job.arriving) return std::nullopt;
  // Times are cut to the second, so one more keeps a wait from falling short.
  const Time since = job.touched + std::chrono::seconds(1);
  if (job.open) return Deadline{since + server.limits.open_time, Lapse::close};
  if (job.held && job.held_until) return Deadline{*job.held_until, Lapse::release};
  if (job.held || job.locked) return Deadline{since + job.hold_time, Lapse::expire};
  return std::nullopt;
}

std::vector<std::string> hold_periods() {
  std::vector<std::string> names;
  names.reserve(periods.size());
  for (const auto& period : periods) names.emplace_back(period.name);
  return names;
}

std::optional<Time> period_start(std::string_view period, Time now) {
  const auto* found =
      std::find_if(periods.begin(), periods.end(), [&](const Period& each) { return each.name == period; });
  if (found == periods.end()) return std::nullopt;
  // Every time zone is a whole number of quarter hours from UTC, so these steps meet each local hour.
  constexpr std::time_t quarter = 900;
  for (std::time_t at = now.time_since_epoch().count();; at += quarter - at % quarter) {
    std::tm local{};
    if (found->holds(*localtime_r(&at, &local))) return Time(std::chrono::seconds(at));
  }
}

Job recovered(Job job, Time now) {
  const bool was_canceled = job.state == JobState::processing && job.reason.starts_with("job-canceled");
  if (was_canceled) {
    job.state = JobState::canceled;
  } else if (job.arriving) {
    job.state = JobState::aborted;
    job.reason = reason::interrupted;
    job.message = "The server stopped while the document was arriving.";
  } else {
    job.state = JobState::pending;
    if (job.sending) ++job.repeats;
  }
  if (job.open) job.touched = now;
  job.sending = job.arriving = false;
  return job;
}

}  // namespace quire
