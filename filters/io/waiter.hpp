#pragma once

#include <functional>
#include <optional>

#include <poll.h>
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
  /// What is done in the background of a wait. `pending` gives a descriptor, or -1, and `serve` is called
  /// when
  /// that is ready for `events`.
  struct Chore {
    std::function<int()> pending;
    short events = POLLIN;
    std::function<void()> serve;
  };

  /// Blocks until `fd` can be read, and does both chores meanwhile. Throws as `check` does.
  void await(int fd);
  /// The same with only the sending. It also returns once some has been done, and says whether `fd` can be
  /// read.
  bool await_or_send(int fd);
  void set_chores(Chore collecting, Chore sending);

  /// A reader that keeps a program running gives what lets that program end early, or else nothing.
  void set_wind_down(std::function<void()> wind_down) { wind_down_ = std::move(wind_down); }
  /// Is called when the job is about to wait for long.
  void wind_down() const {
    if (wind_down_) wind_down_();
  }

  [[nodiscard]] bool interrupted() const { return interrupted_; }

 private:
  /// Whether `fd` became readable.
  bool poll_once(int fd, bool collects);

  Descriptor signals_;
  bool interrupted_ = false;
  Chore collecting_;
  Chore sending_;
  std::function<void()> wind_down_;
};

}  // namespace quire
