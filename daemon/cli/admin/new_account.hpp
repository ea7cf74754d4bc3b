#pragma once

#include <string>

#include "daemon/identity/accounts/accounts.hpp"

namespace quire {

/// Throws a Failure unless this can be the name of an account or of a group.
void check_account_name(const std::string& name);

/// Reads a password from standard input, twice on a terminal, and returns its hash.
std::string read_new_password_hash();

}  // namespace quire
