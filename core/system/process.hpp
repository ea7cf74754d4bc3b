#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/system/restraints.hpp"

namespace quire {

/// How to start a program. No shell is involved.
struct Launch {
  std::filesystem::path program;
  /// With argv[0], which for a CUPS filter is the queue's name.
  std::vector<std::string> arguments;
  /// NAME=VALUE entries. Without them the child has its parent's.
  std::optional<std::vector<std::string>> environment;
  /// What the child gets as 0, 1, 2 and so on; -1 is /dev/null. It inherits no other.
  std::vector<int> descriptors;
  /// Whether it leads a new process group.
  bool own_group = false;
  /// Where it starts, if not where its parent is.
  std::filesystem::path folder;
  std::optional<Restraints> restraints;
  /// Runs in the child just before exec, on the parent's memory: only system calls are safe in it.
  /// Returns 0, or an errno value that fails the launch.
  std::function<int()> prepare;
};

/// In a new child of `parent`, does all that `launch` asks short of its program, arguments and environment.
/// `descriptors` is a copy of the launch's, which it changes. It allocates nothing. Returns 0 or an errno
/// value.
int settle_child(const Launch& launch, std::vector<int>& descriptors, pid_t parent);

struct ExitStatus {
  int code = 0;
  int signal = 0;

  [[nodiscard]] bool ok() const { return code == 0 && signal == 0; }
};

/// A running child. It is killed when its owner goes, and when the thread that started it dies.
class Process {
 public:
  explicit Process(const Launch& launch);
  /// Takes over a child that is running already.
  explicit Process(pid_t id) : id_(id) {}
  Process(Process&& other) noexcept;
  Process& operator=(Process&&) = delete;
  ~Process();

  [[nodiscard]] pid_t id() const { return id_; }
  /// Does nothing once the child has been waited for.
  void signal(int number) const;
  ExitStatus wait();

 private:
  pid_t id_ = -1;
  std::optional<ExitStatus> status_;
};

}  // namespace quire
