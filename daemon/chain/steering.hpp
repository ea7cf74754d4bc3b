#pragma once

#include "core/base/failure.hpp"
#include "daemon/chain/control.hpp"
#include "daemon/chain/waiter.hpp"

namespace quire {

/// How the two seconds after an order to stop are shared out.
namespace grace {
/// For the filters to close their output.
inline constexpr std::chrono::milliseconds filters{1500};
/// For that output to reach the printer.
inline constexpr std::chrono::milliseconds delivery{1600};
}  // namespace grace

/// The chain's own view of its ChainControl, which changes only in `advance`.
class Steering {
 public:
  explicit Steering(ChainControl& control) : control_(control) { advance(); }

  void advance();
  void watch(EventWaiter& waiter) const { waiter.readable(control_.changed()); }
  /// Sleeps until the upload grows or ends. Throws `stop_failure` once there is an order to stop.
  void await_upload();

  [[nodiscard]] bool arriving() const { return arriving_; }
  [[nodiscard]] ChainControl::Order order() const { return order_; }
  /// The order as it is at this moment, which `advance` may not have seen yet.
  [[nodiscard]] ChainControl::Order latest_order() const { return control_.order(); }
  [[nodiscard]] bool stopped() const { return order_ != ChainControl::Order::go_on; }
  /// Once stopped: when one of the times in `grace` is up.
  [[nodiscard]] Instant deadline(std::chrono::milliseconds time) const { return stopped_at_ + time; }
  [[nodiscard]] Failure stop_failure() const;

 private:
  ChainControl& control_;
  bool arriving_ = false;
  ChainControl::Order order_ = ChainControl::Order::go_on;
  Instant stopped_at_;
};

}  // namespace quire
