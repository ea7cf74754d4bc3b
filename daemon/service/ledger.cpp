#include "daemon/service/ledger.hpp"

#include "core/base/text.hpp"

namespace quire {

UserAccount& Ledger::account_of(const std::string& user) {
  constexpr std::chrono::days longest_period{367};
  const auto known = accounts_.find(ascii_lower(user));
  if (known != accounts_.end()) return known->second;
  UserAccount stored = store_.usage().account(user, local_day(current_time()) - longest_period);
  return accounts_[ascii_lower(user)] = std::move(stored);
}

void Ledger::add(const UsageEntry& entry) {
  if (entry.usage.charged == Amounts{} && entry.granted == Amounts{}) return;
  DayAccount& day = account_of(entry.user)[local_day(entry.time)];
  day.used += entry.usage.charged;
  day.granted += entry.granted;
}

std::vector<Balance> Ledger::balances(const std::vector<Quota>& quotas, const std::string& user,
                                      const std::vector<std::string>& groups) {
  Amounts reserved;
  std::erase_if(reserving_, [&](JobId id) {
    const Job* job = scheduler_.find(id);
    if (job == nullptr || !job->charge || job->finished) return true;
    if (ascii_lower(job->facts.user) == ascii_lower(user)) reserved += job->charge->total();
    return false;
  });
  std::vector<Balance> found;
  for (const Quota& quota : quotas) {
    if (quota.covers(user, groups))
      found.push_back(Balance::of(quota, account_of(user), reserved, local_day(current_time())));
  }
  return found;
}

}  // namespace quire
