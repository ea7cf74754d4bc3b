#pragma once

#include "scheduler/jobs/transition.hpp"
#include "scheduler/store/policy_record.hpp"

namespace quire {

/// A Wednesday.
inline constexpr Time noon = std::chrono::sys_days(std::chrono::year(2031) / 5 / 14) + std::chrono::hours(12);

inline SharedPolicy policy_for(const std::string& queue, const std::string& printer,
                               QueueAccess access = {}) {
  const Device device{Transport::socket, "socket://" + printer, printer};
  return make_policy({.name = queue, .device = device, .access = std::move(access)}, "/state");
}

/// One job, which is given events at the time `now`.
struct ExampleJob {
  explicit ExampleJob(Holds holds = {}, const SharedPolicy& policy = policy_for("office", "hall"), int id = 1)
      : job(new_job({.id = JobId{id}, .user = "alice", .queue = policy->queue.name}, policy, std::move(holds),
                    noon)) {}

  /// Returns the objection.
  std::string take(const Event& event) {
    Transition next = transition(job, event, now, {});
    job = std::move(next.job);
    effects = std::move(next.effects);
    return next.objection;
  }

  ExampleJob& uploaded() {
    take(event::UploadStarted{});
    take(event::UploadFinished{SpooledDocument{7, "ab"}});
    return *this;
  }

  void attempt(const Failure& failure, bool reached_printer = false) {
    take(event::Dispatch{});
    take(event::PartStarting{});
    take(event::AttemptEnded{.problem = failure.problem(),
                             .fate = reached_printer ? PartFate::maybe_printed : PartFate::not_printed});
  }

  template <class Wanted>
  [[nodiscard]] bool asked_for() const {
    return std::any_of(effects.begin(), effects.end(),
                       [](const Effect& each) { return std::holds_alternative<Wanted>(each); });
  }

  Job job;
  std::vector<Effect> effects;
  Time now = noon;
};

}  // namespace quire
