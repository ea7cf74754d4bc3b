#pragma once

namespace quire {

/// Whether the kernel has seccomp filters. It also compiles the filter, so call it before the function below.
bool can_filter_system_calls();

/// Leaves the calling process only the system calls that computing on files and pipes needs. It allocates
/// nothing. Returns 0 or an errno value.
int filter_system_calls();

}  // namespace quire
