#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "scheduler/state/database.hpp"

namespace quire {

struct Account {
  std::string name;
  /// This is the result of `hash_password`.
  std::string hash;
  std::vector<std::string> groups;
};

struct PersonalUrl {
  std::string user;
  /// The time is in seconds since 1970.
  std::int64_t created = 0;
};

/// Keeps the built-in accounts and the personal URLs in `accounts.db` in the state folder. Names match in any
/// letter case. `quire user` may change the file while the daemon runs, and the daemon sees the change at the
/// next request. Only one thread at a time may use an object of this class.
class Accounts {
 public:
  explicit Accounts(const std::filesystem::path& state_dir);

  std::optional<Account> find(std::string_view name);
  std::vector<Account> all();
  bool empty();
  /// Adds the account, or replaces the one of that name.
  void put(const Account& account);
  /// Removes an account and its personal URL. Returns false if there is no such account.
  bool remove(std::string_view name);

  /// The secret part of a new personal URL, which takes the place of the user's last. Only its hash is kept.
  std::string issue_token(std::string_view user);
  bool revoke_token(std::string_view user);
  /// Empty if the token is nobody's.
  std::string token_owner(std::string_view token);
  std::vector<PersonalUrl> personal_urls();

 private:
  std::vector<Account> select(const std::string& condition, Database::Values values);

  Database database_;
};

/// Returns the path of a queue under a personal URL.
std::string personal_path(std::string_view token, std::string_view queue);

/// These use Argon2id, so each call takes tens of milliseconds.
std::string hash_password(std::string_view password);
bool password_matches(const std::string& hash, std::string_view password);

}  // namespace quire
