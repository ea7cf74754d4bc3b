#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace quire {

// These may wait for a directory server, so they run off the event loop.

/// Checks a password and its account. Returns the user's name as PAM spells it, or an empty string if either
/// is refused.
std::string pam_sign_in(const std::string& service, const std::string& name, const std::string& password,
                        const std::string& host);
/// Returns whether the service's `account` rules allow the user. A password that is merely due to be changed
/// does not count against the account.
bool pam_allows_account(const std::string& service, const std::string& name, const std::string& host);

std::vector<std::string> system_groups(const std::string& name);
/// Returns the name of a system user, or the id as text if the user has no name.
std::string system_name(uid_t uid);

}  // namespace quire
