#pragma once

#include "scheduler/accounting/usage.hpp"
#include "scheduler/state/database.hpp"

namespace quire {

/// The tables of `jobs.db` that say who has printed how much. They hold sums and no single job, so they
/// outlast the history and stay small.
class UsageStore {
 public:
  /// Makes the tables.
  static const char* const schema;

  explicit UsageStore(Database& database) : database_(database) {}

  /// Call it in the transaction that stores the job's end, so that the job counts exactly once.
  void add(const UsageEntry& entry);
  UsageReport report(const UsageQuery& query);
  /// The days from `since` on. Names match in any letter case.
  UserAccount account(const std::string& user, Day since);

 private:
  void add_totals(UsageReport& report, const std::string& queue, const std::string& first,
                  const std::string& last);
  void add_days_of(UsageReport& report, const std::string& user, const UsageQuery& query);
  std::vector<std::string> names(UsageBy subject, const std::string& pattern);

  Database& database_;
};

}  // namespace quire
