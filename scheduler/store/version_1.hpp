// Jobs as version 1 of the store kept them: a state with flags beside it, and a ticket that was made when the
// job was accepted.

#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include "scheduler/jobs/job.hpp"

namespace quire {

struct OldJob {
  /// It has no policy yet.
  Job job;
  /// The policy that its ticket shows. It is absent for a job that has ended, and names the original files.
  std::optional<Queue> policy;
};

/// `ticket` is empty for a job that has ended. `find_queue` gives the queue of that name as it is now, or
/// null; version 1 kept no access rules, so they come from there. Throws a Failure for a damaged record.
OldJob upgrade_job(std::string_view record, std::string_view ticket,
                   const std::function<const Queue*(const std::string&)>& find_queue);

}  // namespace quire
