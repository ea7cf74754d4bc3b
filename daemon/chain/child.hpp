#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/system/descriptor.hpp"
#include "core/system/fork_server.hpp"
#include "daemon/chain/waiter.hpp"

namespace quire {

/// A filter or backend in a process group of its own. The whole group is killed when the program ends, when
/// this goes, and when our process dies, however it does.
class Child {
 public:
  /// Standard error, `launch.descriptors[2]`, is replaced by a pipe whose lines go to `take_line`.
  Child(Launch launch, std::function<void(std::string_view)> take_line, const ForkServer* standby = nullptr);

  /// Reads its lines and notices its end. Never blocks.
  void advance();
  void watch(EventWaiter& waiter) const;
  void signal(int number) const { process_.signal(number); }
  /// Kills the group and waits for the program.
  void kill();

  [[nodiscard]] const std::optional<ExitStatus>& status() const { return status_; }
  [[nodiscard]] pid_t group() const { return process_.id(); }
  /// A pidfd, or -1 on a kernel without them.
  [[nodiscard]] int handle() const { return handle_.get(); }

 private:
  void read_lines();

  std::function<void(std::string_view)> take_line_;
  Pipe log_;
  Process process_;
  Descriptor handle_;
  Pipe lifeline_;
  std::string unfinished_line_;
  std::optional<ExitStatus> status_;
};

}  // namespace quire
