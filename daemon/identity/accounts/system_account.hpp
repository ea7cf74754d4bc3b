#pragma once

#include <optional>
#include <string>

namespace quire {

/// A user in the system's user database, which may be /etc/passwd or a directory.
struct SystemAccount {
  std::string name;
  /// This is set if the account has expired or its password is locked. A process that may not read the
  /// shadow database sees neither.
  bool disabled = false;
};

/// Looks a name up as it is, and then in lower case, because Quire's names match in any letter case. It may
/// wait for a directory server, so the daemon calls it off the event loop.
std::optional<SystemAccount> find_system_account(const std::string& name);

}  // namespace quire
