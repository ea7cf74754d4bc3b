#include "core/system/restraints.hpp"

#include <linux/capability.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace quire {
namespace {

/// Drops every capability except root's right to read files, without which `sudo quire render` could not open
/// a user's document.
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

int Restraints::enter() const {
  for (const auto& [resource, value] : limits) {
    if (setrlimit(resource, &value) != 0) return errno;
  }
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return errno;
  if (const int error = drop_capabilities()) return error;
  if (file_rules >= 0 && syscall(SYS_landlock_restrict_self, file_rules, 0) != 0) return errno;
  const sock_fprog program{static_cast<unsigned short>(call_filter.size()),
                           const_cast<sock_filter*>(call_filter.data())};
  return call_filter.empty() || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program, 0, 0) == 0 ? 0 : errno;
}

}  // namespace quire
