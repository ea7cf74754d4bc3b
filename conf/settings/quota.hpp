#pragma once

#include <cstdint>
#include <optional>
#include "conf/settings/money.hpp"
#include "conf/settings/people.hpp"
#include "core/base/keywords.hpp"

namespace quire {

enum class QuotaPeriod { day, week, month, year };
constexpr auto keywords(QuotaPeriod) {
  return spelled("day", "week", "month", "year");
}

/// A `[quota.NAME]` section. Each user whom it covers has an allowance of their own.
struct Quota {
  std::string name;
  People people;
  People except;
  std::optional<std::int64_t> sides;
  std::optional<std::int64_t> color_sides;
  std::optional<Money> cost;
  QuotaPeriod per = QuotaPeriod::month;

  [[nodiscard]] bool covers(const std::string& user, const std::vector<std::string>& groups) const {
    return people.includes(user, groups) && !except.includes(user, groups);
  }
};

std::vector<Quota> read_quotas(const Section& root);

}  // namespace quire
