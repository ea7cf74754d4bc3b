#include "daemon/confine/confinement.hpp"

#include <algorithm>

#include "daemon/confine/system_calls.hpp"

namespace quire {
namespace {

/// A process may not raise its hard limit, so a stricter one that we inherited stands.
rlimit at_most(int resource, rlim_t soft, rlim_t hard) {
  rlimit now{};
  getrlimit(resource, &now);
  return {std::min(soft, now.rlim_max), std::min(hard, now.rlim_max)};
}

}  // namespace

Confinement::Confinement(const FileGrants& grants, const JobLimits& limits, std::uint64_t mapped)
    : files_(grants), restraints_{.file_rules = files_.descriptor(), .call_filter = filter_calls()} {
  using ResourceLimit = Restraints::ResourceLimit;
  const auto limit = [](int resource, rlim_t most) {
    return ResourceLimit{resource, at_most(resource, most, most)};
  };
  const auto seconds = static_cast<rlim_t>(limits.processor_time.count());
  // Libraries, fonts and malloc's arenas take address space that is never memory.
  const rlim_t address_space = 2 * limits.memory + mapped + (2ULL << 30);
  restraints_.limits = {ResourceLimit{RLIMIT_CPU, at_most(RLIMIT_CPU, seconds, seconds + 2)},
                        limit(RLIMIT_DATA, sanitized_build ? RLIM_INFINITY : limits.memory),
                        limit(RLIMIT_AS, sanitized_build ? RLIM_INFINITY : address_space),
                        limit(RLIMIT_FSIZE, limits.output), limit(RLIMIT_CORE, 0)};
}

Restraints fork_server_restraints() {
  return {.call_filter = fork_server_calls()};
}

std::vector<std::string> confinement_gaps() {
  return confinement_gaps(landlock_version(), !filter_calls().empty());
}

std::vector<std::string> confinement_gaps(int landlock, bool seccomp) {
  std::vector<std::string> gaps;
  if (landlock == 0) {
    gaps.emplace_back(
        "The kernel has no Landlock (Linux 5.13, with landlock in lsm=), so a filter can open every file "
        "that this user can, other jobs' documents included.");
  }
  if (landlock < landlock_with_scopes) {
    gaps.emplace_back(
        "The kernel's Landlock cannot hold back signals (Linux 6.12), so a filter can signal this user's "
        "other processes.");
  }
  if (!seccomp) {
    gaps.emplace_back(
        "The kernel has no seccomp filters, so a filter can open sockets and make any system call.");
  }
  return gaps;
}

}  // namespace quire
