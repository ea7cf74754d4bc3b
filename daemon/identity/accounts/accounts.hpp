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
  /// From `hash_password`.
  std::string hash;
  std::vector<std::string> groups;
};

struct PersonalUrl {
  std::string user;
  /// Seconds since 1970.
  std::int64_t created = 0;
};

/// `accounts.db` in the state folder: built-in accounts, whose names match in any letter case, and personal
/// URLs. `quire user` changes it beside a running daemon, which sees a change at the next request.
class Accounts {
 public:
  explicit Accounts(const std::filesystem::path& state_dir);

  std::optional<Account> find(std::string_view name);
  std::vector<Account> all();
  bool empty();
  /// Adds or replaces.
  void put(const Account& account);
  /// With its personal URL. False if there is none.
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

/// The path of a queue under a personal URL.
std::string personal_path(std::string_view token, std::string_view queue);

/// Argon2id. Both take tens of milliseconds.
std::string hash_password(std::string_view password);
bool password_matches(const std::string& hash, std::string_view password);

}  // namespace quire
