#include "scheduler/jobs/hold_periods.hpp"

#include <algorithm>
#include <array>
#include <ctime>

namespace quire {
namespace {

struct Period {
  std::string_view name;
  bool (*holds)(const std::tm&);
};

constexpr std::array periods{
    Period{"day-time", [](const std::tm& t) { return t.tm_hour >= 6 && t.tm_hour < 18; }},
    Period{"evening", [](const std::tm& t) { return t.tm_hour >= 18; }},
    Period{"night", [](const std::tm& t) { return t.tm_hour >= 22 || t.tm_hour < 6; }},
    Period{"second-shift", [](const std::tm& t) { return t.tm_hour >= 16; }},
    Period{"third-shift", [](const std::tm& t) { return t.tm_hour < 8; }},
    Period{"weekend", [](const std::tm& t) { return t.tm_wday == 0 || t.tm_wday == 6; }},
};

}  // namespace

std::vector<std::string> hold_periods() {
  std::vector<std::string> names;
  names.reserve(periods.size());
  for (const auto& period : periods) names.emplace_back(period.name);
  return names;
}

std::optional<Time> period_start(std::string_view period, Time now) {
  const auto* found =
      std::find_if(periods.begin(), periods.end(), [&](const Period& each) { return each.name == period; });
  if (found == periods.end()) return std::nullopt;
  // Every time zone is a whole number of quarter hours from UTC, so these steps meet each local hour.
  constexpr std::time_t quarter = 900;
  for (std::time_t at = now.time_since_epoch().count();; at += quarter - at % quarter) {
    std::tm local{};
    if (found->holds(*localtime_r(&at, &local))) return Time(std::chrono::seconds(at));
  }
}

}  // namespace quire
