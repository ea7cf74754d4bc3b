#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "scheduler/jobs/time.hpp"

namespace quire {

/// The named periods of "job-hold-until" (RFC 8011 section 5.2.2), which go by local time.
std::vector<std::string> hold_periods();

/// Returns `now` if that is within the period, and else the period's next start. An unknown name gives
/// nothing.
std::optional<Time> period_start(std::string_view period, Time now);

}  // namespace quire
