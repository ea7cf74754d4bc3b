#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// A job as JSON, in version 2. It names its policy by its id.
std::string store_job(const Job& job, const std::filesystem::path& state_dir);

/// Gives the policy with an id, or throws a Failure.
using PolicySource = std::function<SharedPolicy(const std::string& id)>;

/// Returns nothing for a record of version 1, which `upgrade_job` reads. Throws a Failure for a damaged one.
std::optional<Job> restore_job(std::string_view json, const PolicySource& policies,
                               const std::filesystem::path& state_dir);

}  // namespace quire
