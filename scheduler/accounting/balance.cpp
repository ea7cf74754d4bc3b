#include "scheduler/accounting/balance.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <ctime>
#include "core/base/text.hpp"

namespace quire {
namespace {

using std::chrono::days;
using std::chrono::year_month_day;

/// Its first day, and that of the next.
std::pair<Day, Day> period_around(Day today, QuotaPeriod period) {
  const year_month_day date(today);
  const Day monday = today - days(std::chrono::weekday(today).iso_encoding() - 1);
  const auto month = date.year() / date.month();
  switch (period) {
    case QuotaPeriod::week:
      return {monday, monday + days(7)};
    case QuotaPeriod::month:
      return {month / 1, (month + std::chrono::months(1)) / 1};
    case QuotaPeriod::year:
      return {date.year() / 1 / 1, (date.year() + std::chrono::years(1)) / 1 / 1};
    case QuotaPeriod::day:
      break;
  }
  return {today, today + days(1)};
}

}  // namespace

Day local_day(std::chrono::sys_seconds time) {
  const std::time_t seconds = time.time_since_epoch().count();
  std::tm local{};
  localtime_r(&seconds, &local);
  return std::chrono::floor<days>(time + std::chrono::seconds(local.tm_gmtoff));
}

std::string day_text(Day day) {
  const year_month_day date(day);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

std::optional<Day> parse_day(std::string_view text) {
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  const auto part = [&](std::size_t at, std::size_t size) {
    return static_cast<int>(parse_integer(text.substr(at, size)).value_or(0));
  };
  const year_month_day date = std::chrono::year(part(0, 4)) / part(5, 2) / part(8, 2);
  return date.ok() ? std::optional<Day>(date) : std::nullopt;
}

Balance Balance::of(const Quota& quota, const UserAccount& account, const Amounts& reserved, Day today) {
  const auto [first, next] = period_around(today, quota.per);
  Balance balance{.quota = quota, .reserved = reserved, .renewed = next};
  for (auto day = account.lower_bound(first); day != account.end() && day->first < next; ++day) {
    balance.used += day->second.used;
    balance.granted += day->second.granted;
  }
  return balance;
}

Amounts Balance::left() const {
  const auto rest = [&](const std::optional<std::int64_t>& allowed, std::int64_t Amounts::* part) {
    return std::max<std::int64_t>(allowed.value_or(0) + granted.*part - used.*part - reserved.*part, 0);
  };
  return {rest(quota.sides, &Amounts::sides), rest(quota.color_sides, &Amounts::color_sides),
          rest(quota.cost, &Amounts::cost)};
}

std::string Balance::refusal(const Amounts& needed, const std::string& currency) const {
  const Amounts rest = left();
  const auto sentence = [&](const std::string& needs, const std::string& has) {
    return fmt::format("The job is over the quota \"{}\": it needs {}, and you have {} left until {}.",
                       quota.name, needs, has, day_text(renewed));
  };
  const auto pages = [](std::int64_t count, const char* kind) {
    return fmt::format("{} {}page{}", count, kind, count == 1 ? "" : "s");
  };
  if (quota.sides && needed.sides > rest.sides)
    return sentence(pages(needed.sides, ""), pages(rest.sides, ""));
  if (quota.color_sides && needed.color_sides > rest.color_sides)
    return sentence(pages(needed.color_sides, "colour "), pages(rest.color_sides, "colour "));
  return quota.cost && needed.cost > rest.cost
             ? sentence(money_text(needed.cost, currency), money_text(rest.cost, currency))
             : "";
}

}  // namespace quire
