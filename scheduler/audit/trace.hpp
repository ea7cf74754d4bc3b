#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scheduler/jobs/job.hpp"

namespace quire {

/// Such as "7KXA-40MP-9HTC": 56 bits that only the holder of `secret` can work out.
std::string trace_code(std::string_view secret, JobId id, Time created);

/// A code as someone has typed or scanned it, in its printed form. Case, spaces, dashes and look-alikes
/// are forgiven. Nothing if it cannot be a code.
std::optional<std::string> read_trace_code(std::string_view typed);

}  // namespace quire
