#pragma once

#include <functional>
#include <map>
#include "daemon/service/policies.hpp"
#include "daemon/service/printer_monitor.hpp"
#include "scheduler/jobs/scheduler.hpp"
#include "scheduler/routing/member_choice.hpp"

namespace quire {

/// Gives the jobs that wait in pools to their members. A job is given to a member only when that is free for
/// it, so that it can still go elsewhere if a printer stops meanwhile.
class PoolDispatcher {
 public:
  struct Hooks {
    std::function<std::vector<MemberFit>(const Job&)> fits;
    std::function<bool(const std::string& queue)> paused;
    std::function<void(JobId, const Event&)> apply;
  };

  PoolDispatcher(const Scheduler& scheduler, Policies& policies, PrinterMonitor& monitor, Hooks hooks)
      : scheduler_(scheduler), policies_(policies), monitor_(monitor), hooks_(std::move(hooks)) {}

  /// Returns whether jobs still wait, in which case it has to be called again within a few seconds.
  bool advance(Time now);
  /// The settings have changed, or what a printer can do.
  void forget_fits() { fits_.clear(); }
  void note_attempt(const std::string& printer, bool failed);

  MemberOutlook::Health health(const Queue& member, Time now);

 private:
  struct Fits {
    std::vector<MemberFit> members;
    /// What they were worked out for.
    const Policy* policy = nullptr;
    bool released = false;
  };

  void place(const Job& job, Time now, std::map<std::string, double>& promised);
  void turn_away(const Job& job, const std::vector<MemberFit>& fits);
  [[nodiscard]] int speed_of(const Queue& member) const;
  [[nodiscard]] double busy_for(const Queue& member, const Job& job, Time now) const;

  const Scheduler& scheduler_;
  Policies& policies_;
  PrinterMonitor& monitor_;
  Hooks hooks_;
  std::map<JobId, Fits> fits_;
  /// When an attempt last failed at each printer whose last attempt did.
  std::map<std::string, Time> failed_;
};

MemberChoice member_choice(const MemberFit& fit, Policies& policies);

}  // namespace quire
