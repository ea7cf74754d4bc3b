#pragma once

#include <chrono>
#include <string>

namespace quire {

/// Formats a time with a strftime(3) pattern. `zone` is a tz name, or empty for the process's own zone. The
/// environment is never changed, so other threads may run meanwhile.
std::string format_time(std::chrono::system_clock::time_point time, const std::string& pattern,
                        const std::string& zone);

}  // namespace quire
