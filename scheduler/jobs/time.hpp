#pragma once

#include <chrono>
#include <string>

namespace quire {

using Time = std::chrono::sys_seconds;

inline Time current_time() {
  return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

/// The time in UTC, written as in 2031-05-17T09:30:00Z.
std::string iso_time(Time time);

}  // namespace quire
