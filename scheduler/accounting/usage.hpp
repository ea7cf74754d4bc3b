#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>
#include "core/ticket/counts.hpp"
#include "scheduler/accounting/balance.hpp"

namespace quire {

/// The sum of some jobs that have ended.
struct Usage {
  std::int64_t jobs = 0;
  std::int64_t pages = 0;
  std::int64_t impressions = 0;
  std::int64_t sheets = 0;
  /// Only of the jobs that were counted for a price or a quota.
  Amounts charged;

  Usage& operator+=(const Usage& more);
};

/// What one job adds to the usage, or what an administrator has granted.
struct UsageEntry {
  std::string user;
  std::vector<std::string> groups;
  std::string queue;
  std::string printer;
  std::chrono::sys_seconds time;
  Usage usage;
  Amounts granted;
};

enum class UsageBy { user, group, queue, printer, day };
constexpr auto keywords(UsageBy) {
  return spelled("user", "group", "queue", "printer", "day");
}

struct UsageReport {
  Usage total;
  /// In the order of UsageBy, and then by name. Days are those of UTC.
  std::array<std::map<std::string, Usage>, 5> by;

  void add(const UsageEntry& entry);
  std::map<std::string, Usage>& rows(UsageBy subject) { return by.at(static_cast<std::size_t>(subject)); }
};

struct UsageQuery {
  /// Patterns with `*` and `?`. An empty one takes all.
  std::string user;
  std::string queue;
  /// A year, a month or a day in UTC, such as 2031-05. Both ends are included, and either may be empty.
  std::string since;
  std::string until;
};

}  // namespace quire
