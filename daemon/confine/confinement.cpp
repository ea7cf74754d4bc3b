#include "daemon/confine/confinement.hpp"

#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "daemon/confine/system_calls.hpp"

namespace quire {
namespace {

/// A process may not raise its hard limit, so a stricter one that we inherited stands.
rlimit at_most(int resource, rlim_t soft, rlim_t hard) {
  rlimit now{};
  getrlimit(resource, &now);
  return {std::min(soft, now.rlim_max), std::min(hard, now.rlim_max)};
}

/// Root keeps only its right to read, without which `sudo quire render` could not open a user's document.
int drop_capabilities() {
  __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
  std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> sets{};
  if (syscall(SYS_capget, &header, sets.data()) != 0) return errno;
  if (sets[0].permitted == 0 && sets[1].permitted == 0) return 0;
  const auto kept = sets[0].permitted & CAP_TO_MASK(CAP_DAC_READ_SEARCH);
  sets = {{{.effective = kept, .permitted = kept}, {}}};
  return syscall(SYS_capset, &header, sets.data()) == 0 ? 0 : errno;
}

}  // namespace

Confinement::Confinement(const FileGrants& grants, const JobLimits& limits, std::uint64_t mapped)
    : files_(grants), has_seccomp_(can_filter_system_calls()) {
  const auto ceiling = [](int resource, rlim_t most) {
    return Ceiling{resource, at_most(resource, most, most)};
  };
  const auto seconds = static_cast<rlim_t>(limits.processor_time.count());
  // Libraries, fonts and malloc's arenas take address space that is never memory.
  const rlim_t address_space = 2 * limits.memory + mapped + (2ULL << 30);
  ceilings_ = {Ceiling{RLIMIT_CPU, at_most(RLIMIT_CPU, seconds, seconds + 2)},
               ceiling(RLIMIT_DATA, sanitized_build ? RLIM_INFINITY : limits.memory),
               ceiling(RLIMIT_AS, sanitized_build ? RLIM_INFINITY : address_space),
               ceiling(RLIMIT_FSIZE, limits.output), ceiling(RLIMIT_CORE, 0)};
}

int Confinement::enter() const {
  for (const auto& [resource, value] : ceilings_) {
    if (setrlimit(resource, &value) != 0) return errno;
  }
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return errno;
  if (const int error = drop_capabilities()) return error;
  if (const int error = files_.enforce()) return error;
  return has_seccomp_ ? filter_system_calls() : 0;
}

std::vector<std::string> confinement_gaps() {
  return confinement_gaps(landlock_version(), can_filter_system_calls());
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
