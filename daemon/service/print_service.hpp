#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "daemon/identity/throttle.hpp"
#include "daemon/net/http.hpp"
#include "daemon/service/spooler.hpp"
#include "scheduler/access/access.hpp"
#include "scheduler/access/caller.hpp"
#include "scheduler/access/refusal.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {

struct JobRequest {
  std::string queue;
  std::string title;
  JobAttributes attributes;
  std::optional<Hold> hold;
  /// Locks the job until it is given again.
  std::string password;
  /// Locks the job until its owner has signed in.
  bool owner_releases = false;
  /// The document's size, where it is known beforehand.
  std::uint64_t size = 0;
  /// Opens the document.
  std::string document_password;
  int priority = usual_priority;
};

/// What is to change in a job that waits. What is absent or empty stays as it is.
struct JobChange {
  std::string queue;
  std::optional<std::string> title;
  JobAttributes attributes;
  std::optional<int> priority;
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

struct ReleaseRequest {
  std::string password;
  /// The member of the job's pool at which it is to print, or empty.
  std::string at;
  /// Whether it is to print there although that printer cannot do all of it.
  bool anyway = false;
};

/// A job that its owner could release at a certain printer. It has a fit if it is a pool's.
struct WaitingJob {
  const Job* job = nullptr;
  std::optional<MemberFit> fit;
};

/// What can be done with queues and jobs, and by whom, whatever the protocol. Members throw a Refusal.
/// A reference to a job or a queue is good only until the caller next waits. A member that changes something
/// finishes once the change is on the disk, and gives a copy of the job as it then is.
class PrintService {
 public:
  PrintService(EventLoop& loop, const std::shared_ptr<const Settings>& settings);

  /// Starts printing. Calls `when_ready` once the printers have been asked, or have had a moment to answer.
  void start(std::function<void()> when_ready);
  /// Throws a Failure, and changes nothing, if the settings cannot be used. Otherwise `done` is called at the
  /// moment that they come into force.
  void configure(const std::shared_ptr<const Settings>& settings, std::function<void()> done);
  /// `listener` is called after each change of `revision`.
  void on_revision(std::function<void()> listener) { on_revision_ = std::move(listener); }
  Spooler& spooler() { return spooler_; }
  [[nodiscard]] const Spool& spool() const { return spooler_.spool(); }

  [[nodiscard]] const std::shared_ptr<const Settings>& settings() const { return spooler_.settings(); }
  /// Changes whenever the settings do, or what a printer can do.
  [[nodiscard]] unsigned revision() const { return revision_; }
  [[nodiscard]] Time revised() const { return revised_; }

  // Queues (queues.cpp)

  /// The default queue for an empty name.
  [[nodiscard]] const Queue& queue(std::string_view name) const;
  /// The same settings, but naming the server's own copies of the files.
  [[nodiscard]] const Queue& policy(const Queue& queue) const {
    return spooler_.policies().current(queue.name)->queue;
  }
  /// What the queue offers its clients.
  [[nodiscard]] Printer printer(const Queue& queue) const;
  /// The MIME types that it takes, best first.
  [[nodiscard]] static std::vector<std::string> formats(const Queue& queue);
  /// Stays the same for as long as the queue keeps its name.
  [[nodiscard]] std::string uuid(std::string_view subject) const;
  [[nodiscard]] std::string uuid(const Queue& queue) const {
    return queue.uuid.empty() ? uuid(queue.name) : queue.uuid;
  }
  /// With a reason, the queue refuses new jobs, and still prints those that it has. With none it takes them
  /// again.
  Task<> set_rejecting(const Caller& caller, std::string name, std::optional<std::string> reason);
  QueueStatus status(const Queue& queue);
  const Tally& tally(const Queue& queue) { return spooler_.tally(queue.name); }
  Task<> set_paused(const Caller& caller, std::string name, bool paused);
  /// Accepts the changed certificate of the queue's printer, and returns its fingerprint.
  Task<std::string> trust_printer(const Caller& caller, std::string name);
  /// Switches the queue's debug log on or off, until its `debug` key changes or the daemon restarts.
  void set_debug(const Caller& caller, const Queue& queue, bool on);
  [[nodiscard]] bool debugs(const Queue& queue) { return spooler_.debug_switches().is_on(queue.name); }
  /// Shows a message in the queue's status for a minute.
  void identify(const Caller& caller, const Queue& queue, const std::string& message);

  // New jobs (intake.cpp)

  /// Checks the caller's right and the server's limits, and finds all that is wrong with the attributes.
  Resolution vet(const Caller& caller, const JobRequest& request, QueueAction action = QueueAction::submit);
  /// Makes an open job with no document. `vetted` is what `vet` has just given.
  Task<Job> create(const Caller& caller, const JobRequest& request, const Resolution& vetted);
  /// Makes a job of one document. If the upload fails part-way, the job is aborted.
  Task<Job> submit(const Caller& caller, const JobRequest& request, const Resolution& vetted, Body& document);
  /// Adds a document to an open job.
  Task<Job> receive(const Caller& caller, JobId id, Body& document, bool last, std::string document_password);
  Task<Job> close(const Caller& caller, JobId id);
  /// Lists a job that was refused as an aborted one, for a protocol that cannot tell its sender why.
  void record_refusal(const Caller& caller, const JobRequest& request, const std::string& sentence);

  // Changing jobs that have been accepted (job_changes.cpp)

  /// Returns what is wrong with the attributes that were changed and passed over.
  Task<std::vector<Unsupported>> amend(const Caller& caller, JobId id, JobChange wanted);
  /// Makes a new job of the documents that are kept of one that has ended.
  Task<Job> restart(const Caller& caller, JobId id);

  // Jobs (jobs.cpp)

  [[nodiscard]] const Job& job(JobId id) const;
  /// Unfinished jobs in the order in which they will print, or finished ones from the latest back.
  /// An empty name stands for every queue.
  [[nodiscard]] std::vector<const Job*> jobs(std::string_view queue, bool finished) const;
  [[nodiscard]] bool allows(const Caller& caller, JobAction action, const Job& job) const;
  void authorize(const Caller& caller, JobAction action, const Job& job) const;
  [[nodiscard]] ShownState state(const Job& job) const { return spooler_.shown(job); }
  /// The same, less what this caller may not read.
  [[nodiscard]] ShownState state_for(const Caller& caller, const Job& job) const;
  JobAttributes attributes(JobId id) { return job(id).with_rules(spooler_.request(id).accepted); }
  /// Cancels one or more jobs, and gives the last.
  Task<Job> cancel(const Caller& caller, std::vector<JobId> ids);
  Task<Job> hold(const Caller& caller, JobId id, std::optional<Time> until);
  /// Waits until the changes so far are on the disk.
  Task<> confirm();

  // Releasing (release.cpp)

  Task<Job> release(const Caller& caller, JobId id, ReleaseRequest request);
  std::vector<WaitingJob> waiting_at(const Caller& caller, const Queue& printer);

 private:
  struct Notice {
    std::string message;
    Time until;
  };

  void revise();
  void printer_asked(PrinterMonitor::Change change);
  /// Gives the job an event, and throws a Refusal if its state does not allow that.
  void change(JobId id, const Event& event);

  Task<Job> confirm(JobId id);
  /// The same for a submission, which is aborted if it cannot be stored.
  Task<Job> acknowledge(JobId id);
  Task<JobId> accept(const Caller& caller, const JobRequest& request, const Resolution& vetted);
  /// Waits until the job is as `reached` wants it or has gone, but no longer than `patience`.
  Task<> await_job(JobId id, std::chrono::milliseconds patience, bool (*reached)(const Job&));
  Task<> await_end(JobId id);
  Task<> await_inspection(JobId id);
  /// What the rules make of a request. It is nothing if they need its documents.
  std::optional<Ruling> ruling_for(const Caller& caller, const Queue& target, const JobFacts& facts,
                                   const JobAttributes& attributes);
  std::optional<MemberFit> fit_at(const Caller& caller, const Job& job, const std::string& member);
  std::optional<MemberChoice> choice_for(const Caller& caller, const Job& job, const ReleaseRequest& request);
  void note_members(const Queue& pool, QueueStatus& status);
  Task<> keep_password(JobId id, std::string password);
  Task<Job> upload(JobId id, Body& document, bool last, bool acknowledged);
  void refuse_if_canceled(JobId id);
  /// Whether a password was given that the job has a use for. Throws a Refusal if it is the wrong one.
  bool opens_with(const Caller& caller, const Job& job, const std::string& password);
  [[nodiscard]] std::string password_hash(JobId id, const std::string& password) const;

  EventLoop& loop_;

  std::string secret_;
  unsigned revision_ = 0;
  Time revised_ = current_time();
  std::function<void()> on_revision_;
  std::function<void()> when_ready_;
  Timer ready_timer_;
  std::map<std::string, Notice> notices_;
  /// A job's password may be four digits, so guesses are counted by job, wherever they come from.
  Throttle guesses_{5, std::chrono::minutes(5)};
  Spooler spooler_;
};

}  // namespace quire
