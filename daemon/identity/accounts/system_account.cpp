#include "daemon/identity/accounts/system_account.hpp"

#include <pwd.h>
#include <shadow.h>

#include <chrono>
#include <vector>

#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t user_entry_bytes = 64 << 10;

/// `usermod -L` puts "!" before the hash. An account that never had a password has "!" or "!*" with no hash,
/// and is not locked: its user may sign in with a key, and print through a personal URL.
bool is_locked_hash(const char* hash) {
  const std::string_view text = hash != nullptr ? hash : "";
  return text.starts_with('!') && text.find_first_not_of("!*") != std::string_view::npos;
}

bool shadow_disables(const char* name) {
  std::vector<char> space(user_entry_bytes);
  spwd entry{};
  spwd* found = nullptr;
  if (getspnam_r(name, &entry, space.data(), space.size(), &found) != 0 || found == nullptr) return false;
  const std::chrono::sys_days expiry{std::chrono::days(entry.sp_expire)};
  const auto today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  return is_locked_hash(entry.sp_pwdp) || (entry.sp_expire > 0 && today >= expiry);
}

}  // namespace

std::optional<SystemAccount> find_system_account(const std::string& name) {
  std::vector<char> space(user_entry_bytes);
  passwd user{};
  const auto exists = [&](const std::string& spelling) {
    passwd* found = nullptr;
    return getpwnam_r(spelling.c_str(), &user, space.data(), space.size(), &found) == 0 && found != nullptr;
  };
  const std::string lower = ascii_lower(name);
  if (!exists(name) && (lower == name || !exists(lower))) return std::nullopt;
  return SystemAccount{user.pw_name, is_locked_hash(user.pw_passwd) || shadow_disables(user.pw_name)};
}

}  // namespace quire
