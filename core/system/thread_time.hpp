#pragma once

#include <chrono>
#include <ctime>

namespace quire {

/// Returns the processor time of the calling thread. The process's own clock is not used, because it advances
/// only in coarse ticks once the process has a CPU limit.
inline std::chrono::microseconds thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::microseconds(now.tv_nsec / 1000);
}

}  // namespace quire
