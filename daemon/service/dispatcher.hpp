#pragma once

#include <map>
#include <memory>
#include <set>
#include <thread>

#include "daemon/chain/run.hpp"
#include "daemon/service/burst.hpp"
#include "daemon/service/ledger.hpp"
#include "daemon/service/printer_watch.hpp"

namespace quire {

/// What the last tries have shown of a device.
struct DeviceNews {
  /// The job that it is printing, or that waits to try it again.
  std::optional<JobId> job;
  bool running = false;
  std::vector<std::string> reasons;
  /// Why the last try has to be made again; empty if it does not.
  std::string trouble;
  Time changed;
};

/// Gives each device its jobs, one at a time and in order, and runs their chains on threads of their own.
class Dispatcher {
 public:
  Dispatcher(EventLoop& loop, const std::shared_ptr<const Settings>& settings, Ledger& ledger,
             PrinterWatch& watch);
  ~Dispatcher();

  /// Starts the device's next job, if it is free and has one.
  void wake(const std::string& identity);
  void wake_all();
  /// Cuts short the wait for another try.
  void try_again(const std::string& identity);

  /// A waiting job keeps its policy but goes where its queue now leads, so that mending a printer's address
  /// frees the jobs that were stuck on the wrong one.
  void follow_queue(Job& job);

  void set_paused(const std::string& queue, bool paused);
  [[nodiscard]] bool paused(const std::string& queue) const;

  /// Ends a job as cancelled or aborted, at once or else as soon as its chain has stopped.
  void end(Job& job, JobState state, std::string_view reason, const std::string& message);
  void upload_grew(const Job& job);
  void upload_finished(Job& job);

  /// Starts no more jobs, and calls `when_idle` once none is running.
  void drain(std::function<void()> when_idle);
  void requeue_all();

  [[nodiscard]] const DeviceNews* news(const std::string& identity) const;

 private:
  struct Station {
    explicit Station(EventLoop& loop) : retry(loop), stall(loop) {}
    DeviceNews news;
    int failures = 0;
    Timer retry;
    /// Runs while the job is still arriving. Once it has run out, a waiting job takes the device.
    Timer stall;
    std::shared_ptr<ChainControl> control;
    std::jthread thread;
  };

  Station& station(const std::string& identity);
  /// The station that is running the job, or null.
  Station* runner(const Job& job);
  Job* next_job(const std::string& identity);
  std::optional<Ticket> settled_ticket(Job& job);
  void start(Station& station, Job& job, Ticket ticket);
  ChainObserver observer(JobId id, const std::string& identity);
  void chain_ended(JobId id, const std::string& identity, const ChainResult& result);
  void conclude(Job& job, const ChainResult& result);
  void check_idle();

  EventLoop& loop_;
  const std::shared_ptr<const Settings>& settings_;
  Ledger& ledger_;
  PrinterWatch& watch_;
  /// In lower case.
  std::set<std::string> paused_;
  /// Of chains that ended before their upload did. The job waits, so that its record has the document's hash.
  std::map<JobId, ChainResult> early_results_;
  std::function<void()> when_idle_;
  bool draining_ = false;
  Burst burst_{loop_};
  std::map<std::string, Station> stations_;
};

}  // namespace quire
