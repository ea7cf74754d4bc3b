#include "scheduler/accounting/usage.hpp"

namespace quire {

Usage& Usage::operator+=(const Usage& more) {
  jobs += more.jobs;
  pages += more.pages;
  impressions += more.impressions;
  sheets += more.sheets;
  charged += more.charged;
  return *this;
}

void UsageReport::add(const UsageEntry& entry) {
  total += entry.usage;
  rows(UsageBy::user)[entry.user] += entry.usage;
  for (const auto& group : entry.groups) rows(UsageBy::group)[group] += entry.usage;
  rows(UsageBy::queue)[entry.queue] += entry.usage;
  rows(UsageBy::printer)[entry.printer] += entry.usage;
  rows(UsageBy::day)[day_text(std::chrono::floor<std::chrono::days>(entry.time))] += entry.usage;
}

}  // namespace quire
