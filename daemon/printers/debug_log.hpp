#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string_view>

namespace quire {

/// Where the lines of the debug log go. It can be switched on and off while a job runs, and any thread may
/// use it.
class DebugLog {
 public:
  DebugLog() = default;
  DebugLog(std::shared_ptr<const std::atomic<bool>> on, std::function<void(std::string_view)> write)
      : on_(std::move(on)), write_(std::move(write)) {}

  [[nodiscard]] bool on() const { return on_ && *on_; }
  void write(std::string_view line) const {
    if (on()) write_(line);
  }

 private:
  std::shared_ptr<const std::atomic<bool>> on_;
  std::function<void(std::string_view)> write_;
};

}  // namespace quire
