#pragma once

#include <map>
#include "scheduler/jobs/scheduler.hpp"
#include "scheduler/store/job_store.hpp"

namespace quire {

/// Keeps each user's balance on the event loop, so that jobs at the same moment are checked one after
/// another. A user's account is read from the store when it is first needed, and follows every entry from
/// then on.
class Ledger {
 public:
  Ledger(JobStore& store, const Scheduler& scheduler) : store_(store), scheduler_(scheduler) {}

  /// Takes in an entry that the store is about to be given.
  void add(const UsageEntry& entry);
  /// One for each quota that covers the user. Jobs that are printing count as reserved.
  std::vector<Balance> balances(const std::vector<Quota>& quotas, const std::string& user,
                                const std::vector<std::string>& groups);
  /// Is told of each job that has been given a charge.
  void note_reservation(const Job& job) { reserving_.insert(job.id()); }

 private:
  UserAccount& account_of(const std::string& user);

  JobStore& store_;
  const Scheduler& scheduler_;
  /// By the user's name in lower case.
  std::map<std::string, UserAccount> accounts_;
  std::set<JobId> reserving_;
};

}  // namespace quire
