#pragma once

#include <functional>
#include <optional>

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"

namespace quire {

/// The one place where a filter waits. It notices a cancelled job, and lets finished sheets go to the
/// printer while the reader waits for more of the document.
class Waiter {
 public:
  /// Takes over SIGTERM and SIGUSR1, so it must be made before any thread.
  Waiter();

  /// Throws a Failure, once, if the job has been cancelled or its upload has broken.
  void check();
  /// Blocks until `fd` can be read, doing the side work meanwhile. Throws as `check` does.
  void await(int fd);
  /// The same without the side work.
  void await_only(int fd);
  /// `pending` gives a descriptor, or -1; `serve` is called when that can be read.
  void set_side_work(std::function<int()> pending, std::function<void()> serve);

  [[nodiscard]] bool interrupted() const { return interrupted_; }

 private:
  /// Whether `fd`, and not `other`, became readable.
  bool poll_either(int fd, int other);

  Descriptor signals_;
  bool interrupted_ = false;
  std::function<int()> pending_;
  std::function<void()> serve_;
};

}  // namespace quire
