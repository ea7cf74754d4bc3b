#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>
#include "daemon/net/loop.hpp"
#include "scheduler/jobs/scheduler.hpp"
#include "scheduler/writer/state_folder.hpp"

namespace quire {

/// Writes the jobs' changes to the state folder on a thread of its own, so that no sync holds up the event
/// loop. Whatever is asked for while one batch is being written goes into the next, and shares its syncs. A
/// batch that fails stays in memory and is tried again.
class StoreWriter {
 public:
  struct Hooks {
    /// May add to a batch just before it goes.
    std::function<void(Changes&)> complete;
    /// Is told of each job whose audit record has been written.
    std::function<void(JobId, bool documents_discarded)> settled;
  };
  /// Is given the cause if the changes could not be stored.
  using Waiter = std::function<void(const std::optional<std::string>& error)>;

  StoreWriter(EventLoop& loop, std::shared_ptr<StateFolder> folder, const Scheduler& scheduler, Hooks hooks);

  /// The job is written as it is when the batch goes.
  void save(JobId id, Durability durability);
  void save_request(JobId id, StoredRequest request);
  void settle(JobId id, bool discard_documents);
  void discard_documents(const Job& job);
  void forget(const Job& job);
  void add_usage(UsageEntry entry);
  void remove_audit_records_before(Time time);
  void sync_spool();
  void set_note(const std::string& name, std::string value, Durability durability);

  /// Calls `waiter` once everything that has been asked for so far is stored.
  void when_stored(Waiter waiter);
  /// The same for a coroutine. Throws a Failure if it could not be stored.
  Task<> stored();

  /// A request that the store does not have yet, or null.
  [[nodiscard]] const StoredRequest* unwritten_request(JobId id) const;

 private:
  struct Batch {
    Changes changes;
    std::set<JobId> jobs;
    std::vector<Waiter> waiters;
  };

  /// Returns the batch that goes next, and sees that it does.
  Batch& next(Durability durability = Durability::written);
  void start_batch();
  void finish_batch(const Written& written);
  void put_back(const Batch& failed);

  EventLoop& loop_;
  std::shared_ptr<StateFolder> folder_;
  const Scheduler& scheduler_;
  Hooks hooks_;
  Batch next_;
  /// Whether something has been asked for since the last batch went.
  bool wanted_ = false;
  std::shared_ptr<Batch> writing_;
  /// The jobs whose end is not stored yet, in the order in which they ended.
  std::vector<JobId> settling_;
  bool failing_ = false;
  Timer retry_timer_;
};

}  // namespace quire
