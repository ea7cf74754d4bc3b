#pragma once

#include <deque>
#include <future>
#include <map>
#include <thread>
#include "daemon/net/loop.hpp"
#include "daemon/service/burst.hpp"
#include "daemon/service/job_work.hpp"

namespace quire {

/// What the attempts at printing have shown of a device.
struct DeviceCondition {
  /// The "printer-state-reasons" that the running attempt has seen.
  std::vector<std::string> reasons;
  /// Why the last attempt has to be made again, or empty.
  std::string trouble;
  Time changed;
};

/// Runs the jobs' inspections and their attempts at printing on threads, and turns what those find into
/// events. It decides nothing about a job. All its members, and the hooks, run on the event loop.
class ChainRunner {
 public:
  struct Hooks {
    /// Gathers what a job's thread needs. It may throw.
    std::function<JobWork(JobId)> prepare;
    std::function<void(JobId, const Event&)> report;
    /// Reserves what a job costs. Returns why its quota does not allow that, or an empty string.
    std::function<std::string(JobId, const Charge&)> reserve;
    /// Is called when a streaming job's upload has been silent for long.
    std::function<void()> upload_stalled;
  };

  ChainRunner(EventLoop& loop, Hooks hooks) : loop_(loop), hooks_(std::move(hooks)) {}
  ~ChainRunner();

  /// Only a few inspections run at a time, and the rest wait here.
  void start_inspection(JobId id);
  void stop_inspection(JobId id);

  void start_attempt(const Job& job);
  void stop_attempt(JobId id, ChainControl::Order order);
  void upload_grew(JobId id);
  void upload_finished(JobId id);
  /// Lets a chain that has reported `PartStarting` go on, or makes it fail with the store's error.
  void allow_sending(JobId id, const std::optional<std::string>& error);

  /// From now on a failure is put down to the shutdown, since Ctrl-C and some service managers signal the
  /// filters along with the daemon. No inspection starts or goes on.
  void shut_down();
  void interrupt_all();
  /// Says that a job is in line behind one that is running.
  void expect_more_jobs() { burst_.job_waits(); }

  [[nodiscard]] std::vector<JobId> attempts() const;
  [[nodiscard]] bool has_stalled(JobId id) const;
  /// Null for a device that has had no attempt.
  [[nodiscard]] const DeviceCondition* condition(const std::string& printer) const;

 private:
  using Permission = std::promise<std::optional<std::string>>;

  struct Run {
    explicit Run(EventLoop& loop) : stall(loop) {}
    std::shared_ptr<ChainControl> control;
    std::shared_ptr<Permission> permission;
    /// It is pending for as long as the upload counts as moving.
    Timer stall;
    std::jthread thread;
  };

  void start_inspections();
  void finish_inspection(JobId id, const event::Inspected& result);
  DeliveryObserver observer_for(const Job& job, DebugLog debug, const std::shared_ptr<ChainControl>& control);
  /// It runs on the job's thread.
  void reserve(JobId id, const Charge& charge, const ChainControl& control);
  void finish_attempt(const JobFacts& job, const std::string& printer, const DeliveryResult& result);
  ChainControl* control_of(JobId id);

  EventLoop& loop_;
  Hooks hooks_;
  bool shutting_down_ = false;
  Burst burst_{loop_};
  std::map<std::string, DeviceCondition> conditions_;
  std::deque<JobId> awaiting_inspection_;
  std::map<JobId, Run> inspections_;
  std::map<JobId, Run> attempts_;
};

}  // namespace quire
