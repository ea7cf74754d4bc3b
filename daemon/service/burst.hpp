#pragma once

#include "core/system/fork_server.hpp"
#include "daemon/net/loop.hpp"

namespace quire {

/// Keeps a filter standing by while jobs follow each other closely, or run side by side. A quiet daemon has
/// no child.
class Burst {
 public:
  explicit Burst(EventLoop& loop) : quiet_(loop) {}

  /// What the job should start its filter from; null for a job that comes alone.
  std::shared_ptr<const ForkServer> job_starts();
  /// A job is in line behind one that is running.
  void job_waits() { stand_by(); }
  void job_ended();

 private:
  void stand_by();

  Timer quiet_;
  int running_ = 0;
  std::shared_ptr<const ForkServer> standby_;
  std::chrono::steady_clock::time_point standby_since_;
};

}  // namespace quire
