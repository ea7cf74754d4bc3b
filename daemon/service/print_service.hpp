#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "daemon/identity/caller.hpp"
#include "daemon/identity/refusal.hpp"
#include "daemon/identity/throttle.hpp"
#include "daemon/net/http.hpp"
#include "daemon/service/dispatcher.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {

struct JobRequest {
  std::string queue;
  std::string title;
  JobAttributes attributes;
  /// Until `held_until`, or else until it is released.
  bool held = false;
  std::optional<Time> held_until;
  /// Locks the job until it is given again.
  std::string password;
  /// Locks the job until its owner has signed in.
  bool owner_releases = false;
  /// Of the document, where it is known beforehand.
  std::uint64_t size = 0;
};

/// IPP's "printer-state", in the order of its values 3 to 5.
enum class QueueState { idle, processing, stopped };
constexpr auto keywords(QueueState) {
  return spelled("idle", "processing", "stopped");
}

struct QueueStatus {
  QueueState state = QueueState::idle;
  bool paused = false;
  bool accepting = true;
  /// IPP's "printer-state-reasons", less "none".
  std::vector<std::string> reasons;
  std::string message;
  std::vector<Supply> supplies;
  int jobs = 0;
  Time changed;
};

/// What the PPDs say of their printers, by the name of the queue. Throws a Failure for one that is unusable.
std::map<std::string, Printer> driver_printers(const Settings& settings);

/// What can be done with queues and jobs, and by whom, whatever the protocol. Members throw a Refusal.
/// References to jobs and queues hold only until the caller next waits, or ends a job.
class PrintService {
 public:
  PrintService(EventLoop& loop, std::shared_ptr<const Settings> settings);

  /// Starts printing. Calls `when_ready` once the printers have been asked, or have had a moment to answer.
  void start(std::function<void()> when_ready);
  /// Throws a Failure, and changes nothing, if the settings cannot be used.
  void configure(std::shared_ptr<const Settings> settings);
  /// `listener` is called after each change of `revision`.
  void on_revision(std::function<void()> listener) { on_revision_ = std::move(listener); }
  Dispatcher& dispatcher() { return dispatcher_; }
  [[nodiscard]] const Spool& spool() const { return ledger_.spool(); }

  [[nodiscard]] const std::shared_ptr<const Settings>& settings() const { return settings_; }
  /// Changes whenever the settings do, or what a printer can do.
  [[nodiscard]] unsigned revision() const { return revision_; }
  [[nodiscard]] Time revised() const { return revised_; }

  // Queues (queues.cpp)

  /// The default queue for an empty name.
  [[nodiscard]] const Queue& queue(std::string_view name) const;
  /// What the queue offers its clients.
  [[nodiscard]] Printer printer(const Queue& queue) const;
  /// The MIME types that it takes, best first.
  [[nodiscard]] static std::vector<std::string> formats(const Queue& queue);
  /// Stays the same for as long as the queue keeps its name.
  [[nodiscard]] std::string uuid(std::string_view subject) const;
  QueueStatus status(const Queue& queue);
  const Tally& tally(const Queue& queue) { return ledger_.tally(queue.name); }
  void set_paused(const Caller& caller, const Queue& queue, bool paused);
  /// Shows a message in the queue's status for a minute.
  void identify(const Caller& caller, const Queue& queue, const std::string& message);

  // New jobs (intake.cpp)

  /// The ticket that the request would get, with all that is wrong with its attributes.
  Resolution vet(const Caller& caller, const JobRequest& request);
  /// An open job with no document. Give `written` if the client hears nothing until `receive` is done.
  JobId create(const Caller& caller, const JobRequest& request, Durability durability);
  /// Spools a document durably. If that fails part-way, the job is aborted.
  Task<> receive(Caller caller, JobId id, Body& document, bool last);
  void close(const Caller& caller, JobId id);

  // Jobs (jobs.cpp). Show a job's title and host only to a caller who `controls` it.

  const Job& job(JobId id);
  /// Unfinished jobs in the order in which they will print, or finished ones from the latest back.
  /// An empty name stands for every queue.
  std::vector<const Job*> jobs(std::string_view queue, bool finished);
  ShownState state(const Job& job);
  /// The same, less what this caller may not read.
  ShownState state_for(const Caller& caller, const Job& job);
  JobAttributes attributes(JobId id);
  void cancel(const Caller& caller, JobId id);
  void hold(const Caller& caller, JobId id, std::optional<Time> until);
  void release(const Caller& caller, JobId id, const std::string& password);

 private:
  struct Notice {
    std::string message;
    Time until;
  };

  void revise();
  void follow_queues();
  void printer_heard(const std::string& identity, PrinterWatch::Change change);
  void lapse(Job& job, Lapse lapse);
  Job& unfinished_job(JobId id);
  Job& open_job(const Caller& caller, JobId id);
  void unlock(const Caller& caller, Job& job, const std::string& password);
  [[nodiscard]] std::string password_hash(JobId id, const std::string& password) const;

  EventLoop& loop_;
  std::shared_ptr<const Settings> settings_;
  std::map<std::string, Printer> driver_printers_;
  std::string secret_;
  Ledger ledger_;
  PrinterWatch watch_;
  Dispatcher dispatcher_;
  unsigned revision_ = 0;
  Time revised_ = current_time();
  std::function<void()> on_revision_;
  std::function<void()> when_ready_;
  Timer ready_timer_;
  std::map<std::string, Notice> notices_;
  /// A job's password may be four digits, so guesses are counted by job, wherever they come from.
  Throttle guesses_{5, std::chrono::minutes(5)};
};

}  // namespace quire
