#pragma once

#include <chrono>
#include <map>
#include "conf/settings/quota.hpp"
#include "scheduler/accounting/charge.hpp"

namespace quire {

/// A day of the calendar in the server's time zone.
using Day = std::chrono::sys_days;

Day local_day(std::chrono::sys_seconds time);
/// Such as 2031-05-17.
std::string day_text(Day day);
std::optional<Day> parse_day(std::string_view text);

/// What one user has printed on one day, and has been granted on it beyond the quotas.
struct DayAccount {
  Amounts used;
  Amounts granted;
};
using UserAccount = std::map<Day, DayAccount>;

/// Where a user stands with one quota in its present period.
struct Balance {
  Quota quota;
  Amounts used;
  /// For jobs that are printing.
  Amounts reserved;
  Amounts granted;
  /// The first day of the next period. Weeks start on Monday.
  Day renewed;

  static Balance of(const Quota& quota, const UserAccount& account, const Amounts& reserved, Day today);
  /// Never below 0. A member has a meaning only if the quota limits it.
  [[nodiscard]] Amounts left() const;
  /// The sentence for a job that needs more than is left, or else an empty string.
  [[nodiscard]] std::string refusal(const Amounts& needed, const std::string& currency) const;
};

}  // namespace quire
