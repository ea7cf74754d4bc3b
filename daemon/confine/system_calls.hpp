#pragma once

#include <linux/filter.h>

#include <vector>

namespace quire {

// Seccomp programs. They are empty where the kernel has no seccomp filters.

/// Leaves a process only the system calls that computing on files and pipes needs.
const std::vector<sock_filter>& filter_calls();
/// The same, and those that make a sibling and confine it.
const std::vector<sock_filter>& fork_server_calls();

}  // namespace quire
