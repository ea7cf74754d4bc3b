#pragma once

#include <chrono>
#include <span>

#include "core/system/descriptor.hpp"
#include "core/system/process.hpp"

namespace quire {

/// A program that is started with this as its only argument calls `serve_forks`.
inline constexpr std::string_view fork_server_flag = "--fork-server";

/// A program that loads its libraries and data once, and then forks a copy of itself for each launch, which
/// is faster than exec. A copy is a child of this process and is restrained like any other child. The server
/// itself never opens a job's files.
class ForkServer {
 public:
  /// Starts the server under `restraints`, which its copies inherit. `file_rules` is the Landlock rule set
  /// under which it loads its data, or -1. The server and its copies die with the calling thread.
  ForkServer(const std::filesystem::path& program, const Restraints& restraints, int file_rules);

  /// Forks a copy for `launch`. Returns nothing if the server runs another program, is not ready yet or has
  /// died. Any thread may call it.
  [[nodiscard]] std::optional<Process> copy_for(const Launch& launch) const;

 private:
  ForkServer(const std::filesystem::path& program, const Restraints& restraints, int file_rules,
             Pipe sockets);

  std::filesystem::path program_;
  Descriptor socket_;
  Process server_;
};

/// Runs the fork server inside the program. It calls `prepare` on a thread that sees only the files that
/// every copy may see, waits for all threads to end, and serves until its parent closes the connection. It
/// returns only in a copy, and gives that copy's arguments.
std::vector<std::string> serve_forks(const std::function<void()>& prepare);

}  // namespace quire
