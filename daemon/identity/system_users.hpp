#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace quire {

// These may wait for a directory server, so they run off the event loop.

/// The user's name as PAM spells it, or empty if the password or the account is refused.
std::string pam_sign_in(const std::string& service, const std::string& name, const std::string& password,
                        const std::string& host);

std::vector<std::string> system_groups(const std::string& name);
/// The number itself, for a user who has no name.
std::string system_name(uid_t uid);

}  // namespace quire
