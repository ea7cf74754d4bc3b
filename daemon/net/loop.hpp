#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "daemon/net/task.hpp"

namespace boost::asio {
class io_context;
}

namespace quire {

/// Each kind of blocking work has its own threads, so that a slow directory cannot hold up the spool.
enum class Lane {
  disk,
  /// It has one thread, so its work is done in the order in which it was given.
  store,
  passwords,
  directory,
};

/// The one thread that owns the daemon's state.
class EventLoop {
 public:
  EventLoop();
  ~EventLoop();

  /// Until `stop`. What a handler throws is logged, and the loop goes on.
  void run();
  void stop();
  /// The only member that other threads may call.
  void post(std::function<void()> work);
  /// Calls `handler` for each SIGHUP, SIGINT and SIGTERM.
  void on_signal(std::function<void(int)> handler);
  /// Runs `work` on another thread, and rethrows what it throws.
  Task<> off_thread(Lane lane, std::function<void()> work);

  /// Runs `work`, which must not throw, on another thread, and then `done` on the loop.
  void in_background(Lane lane, std::function<void()> work, std::function<void()> done);
  /// Calls `start` with a function, and waits until that has been called on the loop.
  Task<> until_called(std::function<void(const std::function<void()>&)> start);

  boost::asio::io_context& context();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

class Timer {
 public:
  explicit Timer(EventLoop& loop);
  ~Timer();

  /// Takes the place of the call that is pending, if any.
  void after(std::chrono::milliseconds delay, std::function<void()> work);
  void cancel();
  [[nodiscard]] bool pending() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace quire
