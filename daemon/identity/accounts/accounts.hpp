#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/keywords.hpp"
#include "scheduler/state/database.hpp"

namespace quire {

struct Account {
  std::string name;
  /// This is the result of `hash_password`.
  std::string hash;
  std::vector<std::string> groups;
};

/// The kind of account that a personal URL was issued to. The URL works only while that account does.
enum class AccountKind {
  /// The name had no account, so only revoking the URL ends it.
  none,
  built_in,
  /// The name was in the system's user database.
  system,
  /// The user signed in through PAM, but was not in the system's user database.
  pam,
  /// The URL dates from version 1 of the file, which did not record the kind.
  unrecorded,
};
constexpr auto keywords(AccountKind) {
  return spelled("none", "built-in", "system", "pam", "unrecorded");
}

struct PersonalUrl {
  std::string user;
  AccountKind account = AccountKind::none;
  /// The time is in seconds since 1970.
  std::int64_t created = 0;
};

/// What a user shows at a printer in place of a password.
enum class ReleaseCodeKind { badge, pin };
constexpr auto keywords(ReleaseCodeKind) {
  return spelled("badge", "PIN");
}

struct ReleaseCode {
  std::string user;
  AccountKind account = AccountKind::none;
  std::string hash;
};

/// What is wrong with a new PIN, or an empty string.
std::string fault_in_pin(std::string_view pin);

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

  /// Issues a personal URL in place of the user's last, and returns its secret part. Only a hash is stored.
  std::string issue_token(std::string_view user, AccountKind account);
  /// Returns false if the user has no personal URL.
  bool revoke_token(std::string_view user);
  /// Records that these users' personal URLs belong to system accounts, if their kind is still unrecorded.
  void record_as_system(const std::vector<std::string>& users);
  std::optional<PersonalUrl> find_token(std::string_view token);
  std::vector<PersonalUrl> personal_urls();

  /// An empty code removes the user's. Throws a Failure for a badge that another user has.
  void set_release_code(ReleaseCodeKind kind, std::string_view user, AccountKind account,
                        std::string_view code);
  std::optional<ReleaseCode> find_badge(std::string_view badge);
  /// Its `hash` is the result of `hash_password`.
  std::optional<ReleaseCode> find_pin(std::string_view user);

 private:
  std::vector<Account> select(const std::string& condition, Database::Values values);
  std::vector<PersonalUrl> select_urls(const std::string& condition, Database::Values values);

  std::optional<ReleaseCode> select_code(const std::string& condition, Database::Values values);

  Database database_;
};

/// Returns the path of a queue under a personal URL.
std::string personal_path(std::string_view token, std::string_view queue);

/// These use Argon2id, so each call takes tens of milliseconds.
std::string hash_password(std::string_view password);
bool password_matches(const std::string& hash, std::string_view password);

}  // namespace quire
