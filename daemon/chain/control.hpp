#pragma once

#include <atomic>

#include "core/system/descriptor.hpp"

namespace quire {

/// How another thread steers a running chain. Every member is safe to call from any thread.
class ChainControl {
 public:
  enum class Order { go_on, cancel, upload_broken, requeue };

  /// `arriving` says that the last document's file is still being written.
  explicit ChainControl(bool arriving = false);

  void upload_grew();
  void upload_finished();
  /// The chain is gone within two seconds.
  void stop(Order why);

  [[nodiscard]] bool arriving() const { return arriving_; }
  [[nodiscard]] Order order() const { return order_; }
  /// An eventfd that is readable after any of the calls above.
  [[nodiscard]] int changed() const { return changed_.get(); }

 private:
  std::atomic<bool> arriving_;
  std::atomic<Order> order_ = Order::go_on;
  Descriptor changed_;
};

}  // namespace quire
