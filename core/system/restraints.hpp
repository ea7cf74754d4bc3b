#pragma once

#include <linux/filter.h>
#include <sys/resource.h>

#include <vector>

namespace quire {

/// What a child gives up before it does its work. They are plain values, so that a fork server can be sent
/// them.
struct Restraints {
  struct Ceiling {
    int resource;
    rlimit value;
  };

  std::vector<Ceiling> ceilings;
  /// A Landlock rule set that somebody else owns, or -1.
  int file_rules = -1;
  /// A seccomp program, or nothing.
  std::vector<sock_filter> call_filter;

  /// Binds the calling thread, and all that it starts, for good. It only makes system calls, so it is safe
  /// after vfork. Returns 0 or an errno value.
  [[nodiscard]] int enter() const;
};

}  // namespace quire
