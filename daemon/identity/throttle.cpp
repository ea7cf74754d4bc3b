#include "daemon/identity/throttle.hpp"

#include <algorithm>

namespace quire {

bool Throttle::allows(const std::string& key, Clock::time_point now) const {
  const auto found = clear_at_.find(key);
  return found == clear_at_.end() || found->second - now <= (burst_ - 1) * interval_;
}

void Throttle::charge(const std::string& key, Clock::time_point now) {
  constexpr std::size_t most_keys = 10000;
  if (clear_at_.size() >= most_keys && !clear_at_.contains(key)) {
    clear_at_.erase(std::min_element(clear_at_.begin(), clear_at_.end(),
                                     [](const auto& a, const auto& b) { return a.second < b.second; }));
  }
  auto& clear = clear_at_.try_emplace(key, now).first->second;
  clear = std::max(clear, now) + interval_;
}

void Throttle::refund(const std::string& key) {
  if (const auto found = clear_at_.find(key); found != clear_at_.end()) found->second -= interval_;
}

}  // namespace quire
