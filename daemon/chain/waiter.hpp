#pragma once

#include <poll.h>

#include <chrono>
#include <optional>
#include <vector>

namespace quire {

using Instant = std::chrono::steady_clock::time_point;

inline Instant instant_now() {
  return std::chrono::steady_clock::now();
}

/// Gathers what the parts of a running chain wait for, and sleeps until the first of them.
class EventWaiter {
 public:
  /// A negative descriptor is passed over.
  void readable(int fd) { wanted_.push_back({fd, POLLIN, 0}); }
  void writable(int fd) { wanted_.push_back({fd, POLLOUT, 0}); }
  void until(Instant deadline);
  void within(std::chrono::milliseconds time) { until(instant_now() + time); }
  void wait();

 private:
  std::vector<pollfd> wanted_;
  std::optional<Instant> deadline_;
};

}  // namespace quire
