#pragma once

#include <chrono>
#include <ctime>

namespace quire {

/// The processor time of the calling thread. That of the process moves only in ticks once it has a limit.
inline std::chrono::microseconds thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::microseconds(now.tv_nsec / 1000);
}

}  // namespace quire
