#pragma once

#include <sys/types.h>

#include <cstdint>
#include <vector>

namespace quire {

/// The clock ticks that quire-ghostscript processes in these groups have used. They time each page
/// themselves, and say nothing until a document ends, so their work is the only sign of progress.
std::int64_t interpreter_ticks(const std::vector<pid_t>& groups);

}  // namespace quire
