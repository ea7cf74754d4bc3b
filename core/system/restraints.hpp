#pragma once

#include <linux/filter.h>
#include <sys/resource.h>

#include <vector>

namespace quire {

/// The limits that a child puts on itself before it does its work. They are plain values, so that they can be
/// sent to a fork server.
struct Restraints {
  struct ResourceLimit {
    int resource;
    rlimit value;
  };

  std::vector<ResourceLimit> limits;
  /// This is the descriptor of a Landlock rule set, or -1. It is not owned here.
  int file_rules = -1;
  /// This is a seccomp program. If it is empty, system calls are not filtered.
  std::vector<sock_filter> call_filter;

  /// Applies the restraints permanently to the calling thread and to everything that it starts. It only makes
  /// system calls, so it is safe after vfork. Returns 0 or an errno value.
  [[nodiscard]] int enter() const;
};

}  // namespace quire
