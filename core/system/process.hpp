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
  /// The arguments include argv[0], which for a CUPS filter is the queue's name.
  std::vector<std::string> arguments;
  /// Each entry has the form NAME=VALUE. If the list is absent, the child inherits its parent's environment.
  std::optional<std::vector<std::string>> environment;
  /// The child gets these as descriptors 0, 1, 2 and so on, and inherits no others. -1 stands for /dev/null.
  std::vector<int> descriptors;
  /// If this is set, the child leads a new process group.
  bool own_group = false;
  /// The child starts in this folder, or in its parent's if the path is empty.
  std::filesystem::path folder;
  std::optional<Restraints> restraints;
  /// This runs in the child just before exec, while it still shares the parent's memory, so only system calls
  /// are safe in it. It returns 0, or an errno value that fails the launch.
  std::function<int()> prepare;
};

/// Runs in a new child of `parent`, and applies everything in `launch` except the program, the arguments and
/// the environment. `descriptors` is a copy of the launch's list, which this function changes. It allocates
/// nothing, and returns 0 or an errno value.
int set_up_child(const Launch& launch, std::vector<int>& descriptors, pid_t parent);

struct ExitStatus {
  int code = 0;
  int signal = 0;

  [[nodiscard]] bool ok() const { return code == 0 && signal == 0; }
};

/// A running child. It is killed when this object is destroyed, and when the thread that started it dies.
class Process {
 public:
  explicit Process(const Launch& launch);
  /// Takes over a child that is running already.
  explicit Process(pid_t id) : id_(id) {}
  Process(Process&& other) noexcept;
  Process& operator=(Process&&) = delete;
  ~Process();

  [[nodiscard]] pid_t id() const { return id_; }
  /// Sends a signal to the child, unless the child has already been waited for.
  void signal(int number) const;
  ExitStatus wait();

 private:
  pid_t id_ = -1;
  std::optional<ExitStatus> status_;
};

}  // namespace quire
