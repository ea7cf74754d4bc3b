#pragma once

#include <chrono>
#include <span>

#include "core/system/descriptor.hpp"
#include "core/system/process.hpp"

namespace quire {

/// The one argument of a program that is to call `serve_forks`.
inline constexpr std::string_view fork_server_flag = "--fork-server";

/// A program that has loaded its libraries and data once, and gives copies of itself in place of exec. A copy
/// is our own child, restrained like any other, and serves one launch. The server opens nothing of theirs.
class ForkServer {
 public:
  /// `restraints` are the server's own, which its copies inherit. `file_rules` is the Landlock rule set under
  /// which it prepares, or -1. It and its copies die with the calling thread.
  ForkServer(const std::filesystem::path& program, const Restraints& restraints, int file_rules);

  /// Nothing if the server is of another program, is not ready yet or has gone. Any thread may call it.
  [[nodiscard]] std::optional<Process> copy_for(const Launch& launch) const;

 private:
  ForkServer(const std::filesystem::path& program, const Restraints& restraints, int file_rules,
             Pipe sockets);

  std::filesystem::path program_;
  Descriptor socket_;
  Process server_;
};

/// The program's side. It calls `prepare` on a thread that sees only the files that every copy will, waits
/// for all threads to end, and serves until its owner goes. It returns only in a copy, with its arguments.
std::vector<std::string> serve_forks(const std::function<void()>& prepare);

}  // namespace quire
