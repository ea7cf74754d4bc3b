#include "daemon/chain/waiter.hpp"

#include <algorithm>

namespace quire {

void EventWaiter::until(Instant deadline) {
  deadline_ = std::min(deadline, deadline_.value_or(deadline));
}

void EventWaiter::wait() {
  std::int64_t timeout = -1;
  if (deadline_) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(*deadline_ - instant_now());
    timeout = std::clamp<std::int64_t>(left.count(), 0, 1 << 30);
  }
  poll(wanted_.data(), wanted_.size(), static_cast<int>(timeout));
}

}  // namespace quire
