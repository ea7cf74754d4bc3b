#pragma once

#include <functional>
#include <map>
#include <set>
#include "core/policy/document_format.hpp"
#include "daemon/service/chain_runner.hpp"
#include "daemon/service/debug_switches.hpp"
#include "daemon/service/ledger.hpp"
#include "daemon/service/policies.hpp"
#include "daemon/service/pool_dispatcher.hpp"
#include "daemon/service/printer_monitor.hpp"
#include "daemon/service/store_writer.hpp"
#include "scheduler/jobs/shown_state.hpp"

namespace quire {

/// The totals of a queue's jobs that have ended since the daemon started.
struct Tally {
  std::map<JobState, std::int64_t> jobs;
  std::int64_t pages = 0;
  std::int64_t impressions = 0;
  std::int64_t sheets = 0;
};

/// What the PPDs say of their printers, by the name of the queue. Throws a Failure for one that is unusable.
std::map<std::string, Printer> driver_printers(const Settings& settings);

/// Gives the scheduler its events and carries out the effects, through the store's writer and the chain
/// runner. It knows nothing of callers or their rights.
class Spooler {
 public:
  /// Takes up what the last daemon left. `printer_asked` is called whenever a printer has been asked.
  Spooler(EventLoop& loop, std::shared_ptr<const Settings> settings,
          std::function<void(PrinterMonitor::Change)> printer_asked);

  /// Starts to ask the printers, and to print.
  void start() { follow_settings(); }
  /// Copies the files that the settings name, puts the settings in force, and calls `done`. Throws a Failure,
  /// and
  /// changes nothing, if a PPD or a rule cannot be used.
  void configure(const std::shared_ptr<const Settings>& settings, std::function<void()> done);
  /// Starts no more jobs, and calls `when_idle` once none is running and all changes have been written.
  void drain(std::function<void()> when_idle);
  /// Stops the running jobs, which will print again after the next start.
  void interrupt_all() { runner_.interrupt_all(); }

  [[nodiscard]] JobId next_id() const { return JobId{static_cast<int>(last_id_) + 1}; }
  void add(Job job, StoredRequest request);
  /// Returns why the event is not possible, or an empty string. Pointers to jobs do not outlast it.
  std::string apply(JobId id, const Event& event);
  /// Lets a waiting job take the changes of its queue that `revised_policy` names.
  void follow_queue(JobId id, bool after_reload = false);
  void upload_grew(JobId id) { runner_.upload_grew(id); }
  void set_paused(const std::string& queue, bool paused);
  /// With a reason, which may be empty, the queue is to refuse new jobs.
  void set_rejection(const std::string& queue, const std::optional<std::string>& reason);
  /// Null if the queue accepts jobs.
  [[nodiscard]] const std::string* rejection(const std::string& queue) const;
  /// `listener` is given each job that has changed, and null when the state of any queue may have. It must
  /// not change a job.
  void on_change(std::function<void(const Job*)> listener) { on_change_ = std::move(listener); }
  /// Lets the first job in line for the printer try again at once.
  void retry_now(const std::string& printer);

  [[nodiscard]] const std::shared_ptr<const Settings>& settings() const { return settings_; }
  [[nodiscard]] const Scheduler& jobs() const { return scheduler_; }
  [[nodiscard]] bool paused(const std::string& queue) const;
  /// Throws a Failure if the store cannot be read.
  StoredRequest request(JobId id);
  /// Whether the job's printer could be given a PostScript or raster document while it arrives.
  bool could_stream(const Job& job);
  [[nodiscard]] ShownState shown(const Job& job) const;
  /// Null unless a job is running on the device or waiting for it.
  [[nodiscard]] const DeviceCondition* condition(const std::string& printer) const;
  /// When the device last started or finished an attempt, or one of its queues was paused or resumed.
  [[nodiscard]] Time state_changed(const std::string& printer) const;
  const Tally& tally(const std::string& queue) { return tallies_[queue]; }

  // Rules, pools and quotas (routing.cpp)

  [[nodiscard]] Fleet fleet(const Queue& first) const;
  /// The event for a job that has had the policy `unrouted` until now.
  event::Ruled event_for(const Ruling& ruling, const SharedPolicy& unrouted);
  /// Tries the rules that need only the format of a document that is arriving.
  void note_format(JobId id, DocumentFormat format);
  /// How each member of its pool would print a job, if `releaser` released it or else as it is.
  std::vector<MemberFit> fits_of(const Job& job, const Caller* releaser = nullptr);
  std::vector<Balance> balances(const std::string& user, const std::vector<std::string>& groups);
  /// Whether a quota covers the user.
  [[nodiscard]] bool has_quota(const std::string& user, const std::vector<std::string>& groups) const;
  void account(const UsageEntry& entry);
  PoolDispatcher& pools() { return pools_; }

  [[nodiscard]] const Spool& spool() const { return folder_->spool(); }
  [[nodiscard]] const DocumentPasswords& passwords() const { return folder_->passwords(); }
  /// The folder that remembers the printers' certificates.
  [[nodiscard]] std::filesystem::path certificates() const {
    return settings_->server.state_dir / "printers";
  }
  DebugSwitches& debug_switches() { return debug_switches_; }
  StoreWriter& writer() { return writer_; }
  Policies& policies() { return policies_; }
  [[nodiscard]] const Policies& policies() const { return policies_; }
  PrinterMonitor& monitor() { return monitor_; }
  [[nodiscard]] const PrinterMonitor& monitor() const { return monitor_; }

 private:
  class EffectRunner;

  void recover();
  void follow_settings();
  void update_paused_queues();
  void take_report(JobId id, const Event& event);
  JobWork prepare_work(JobId id);
  /// Does nothing unless the job's rules are still to be tried, and `learn` adds enough to what is known.
  void apply_rules_to(JobId id, const std::function<void(RuleSubject&)>& learn);
  std::optional<JobId> duplicated_by(const Job& job, std::chrono::seconds within);
  [[nodiscard]] bool is_counted(const Job& job) const;
  std::string reserve(JobId id, const Charge& charge);
  [[nodiscard]] std::optional<Printer> answer_of(const std::string& printer) const;
  [[nodiscard]] bool printer_is_known(const Job& job) const;
  /// Has `advance` run once the caller has returned to the loop.
  void advance_soon();
  /// Does all that is due: deadlines, dispatching, the trimming of the history and the end of a drain.
  void advance();
  void watch_running_jobs();
  /// Forgets the jobs that are older than `keep_audit`, now and then at intervals.
  void forget_old_jobs();

  EventLoop& loop_;
  std::shared_ptr<const Settings> settings_;
  std::map<std::string, Printer> driver_printers_;
  std::shared_ptr<StateFolder> folder_;
  /// The event loop's own connection, through which it only reads.
  JobStore reader_;
  Scheduler scheduler_;
  JobId last_id_{};
  /// The names of the paused queues, in lower case. One may have been taken out of the settings since.
  std::set<std::string> paused_;
  /// The reason of each queue that refuses new jobs, by its name in lower case.
  std::map<std::string, std::string> rejections_;
  Time pauses_changed_;
  std::function<void(const Job*)> on_change_ = [](const Job* /*job*/) {};
  std::map<std::string, Tally> tallies_;
  DebugSwitches debug_switches_;
  Policies policies_;
  StoreWriter writer_;
  PrinterMonitor monitor_;
  Ledger ledger_{reader_, scheduler_};
  PoolDispatcher pools_;
  Timer deadline_timer_;
  Timer pool_timer_;
  Timer retention_timer_{loop_};
  bool started_ = false;
  bool advance_posted_ = false;
  bool draining_ = false;
  std::function<void()> when_idle_;
  std::shared_ptr<RenderBudget> budget_ = std::make_shared<RenderBudget>();
  ChainRunner runner_;
};

}  // namespace quire
