#pragma once

#include <chrono>
#include <map>
#include <string>

namespace quire {

/// Allows each key a burst of failures, and then one for each `interval`.
class Throttle {
 public:
  using Clock = std::chrono::steady_clock;

  Throttle(int burst, std::chrono::seconds interval) : burst_(burst), interval_(interval) {}

  [[nodiscard]] bool allows(const std::string& key, Clock::time_point now = Clock::now()) const;
  void charge(const std::string& key, Clock::time_point now = Clock::now());
  /// Takes back a charge, for an attempt that was counted before it was known to be good.
  void refund(const std::string& key);

 private:
  int burst_;
  std::chrono::seconds interval_;
  /// This holds, for each key, the time at which all its failures will have expired.
  std::map<std::string, Clock::time_point> clear_at_;
};

}  // namespace quire
