#pragma once

#include <deque>
#include <map>
#include <memory>
#include <set>

#include "conf/settings/settings.hpp"
#include "daemon/net/loop.hpp"
#include "scheduler/audit/log.hpp"
#include "scheduler/jobs/decisions.hpp"
#include "scheduler/jobs/spool.hpp"
#include "scheduler/jobs/store.hpp"

namespace quire {

/// What a queue's jobs that have ended since the daemon started come to.
struct Tally {
  std::map<JobState, std::int64_t> jobs;
  std::int64_t pages = 0;
  std::int64_t impressions = 0;
  std::int64_t sheets = 0;
};

/// The jobs in memory, kept in step with the store, the spool and the audit log.
class Ledger {
 public:
  using Jobs = std::map<JobId, Job>;

  /// Takes up what the last daemon left. `settings` is the owner's pointer, so that a reload shows here.
  Ledger(EventLoop& loop, const std::shared_ptr<const Settings>& settings);

  /// `handler` is called for each unfinished job whose deadline has come.
  void on_lapse(std::function<void(Job&, Lapse)> handler);
  /// Carries out what is due, and waits for the next deadline.
  void sweep();

  /// Null if there is none. It stays valid until a later job ends and pushes it out of the history.
  Job* find(JobId id);
  Jobs& unfinished() { return unfinished_; }
  /// In the order in which they ended.
  [[nodiscard]] const std::deque<JobId>& history() const { return history_; }
  [[nodiscard]] JobId next_id() const { return JobId{static_cast<int>(last_id_) + 1}; }

  // What a client is promised. These throw if the store cannot be written, and then change nothing.
  Job& add(const Job& job, const Ticket& ticket, const JobAttributes& attributes, Durability durability);
  void promise(Job& job, const Job& changed);

  // What has happened anyway. If the store cannot be written, these try again until it can.
  void record(const Job& job, Durability durability);
  void end(Job& job, JobState state, std::string_view reason, const std::string& message);

  JobStore& store() { return store_; }
  [[nodiscard]] const Spool& spool() const { return spool_; }
  const Tally& tally(const std::string& queue) { return tallies_[queue]; }

 private:
  void recover();
  void expect(const Job& job);
  void flush(Durability durability);
  void write_changes(Durability durability);

  const std::shared_ptr<const Settings>& settings_;
  JobStore store_;
  Spool spool_;
  AuditLog audit_;
  JobId last_id_;
  Jobs unfinished_;
  Jobs finished_;
  std::deque<JobId> history_;
  std::set<JobId> unsaved_;
  std::map<std::string, Tally> tallies_;
  Timer flush_timer_;
  Timer sweep_timer_;
  Time next_sweep_;
  std::function<void(Job&, Lapse)> on_lapse_;
};

}  // namespace quire
