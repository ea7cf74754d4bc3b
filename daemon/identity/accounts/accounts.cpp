#include "daemon/identity/accounts/accounts.hpp"

#include <argon2.h>
#include <fmt/core.h>

#include <array>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

/// Readers differ in the letter case in which they type a badge's number.
std::string badge_hash(std::string_view badge) {
  return sha256("badge " + ascii_lower(trim(badge)));
}

}  // namespace

Accounts::Accounts(const std::filesystem::path& state_dir)
    : database_(state_dir / "accounts.db",
                {"CREATE TABLE accounts (name TEXT PRIMARY KEY COLLATE NOCASE, hash TEXT NOT NULL,"
                 " group_names TEXT NOT NULL);"
                 "CREATE TABLE tokens (user TEXT PRIMARY KEY COLLATE NOCASE, hash TEXT NOT NULL UNIQUE,"
                 " created INTEGER NOT NULL);",
                 "ALTER TABLE tokens ADD COLUMN account TEXT NOT NULL DEFAULT 'unrecorded';"
                 "UPDATE tokens SET account = 'built-in' WHERE user IN (SELECT name FROM accounts);",
                 "CREATE TABLE release_codes (kind TEXT, user TEXT COLLATE NOCASE, account TEXT NOT NULL,"
                 " hash TEXT NOT NULL UNIQUE, PRIMARY KEY (kind, user));"}) {}

std::vector<Account> Accounts::select(const std::string& condition, Database::Values values) {
  std::vector<Account> accounts;
  database_.run("SELECT name, hash, group_names FROM accounts " + condition, values,
                [&](const Database::Row& row) {
                  accounts.push_back({row.text(0), row.text(1), split(row.text(2), '\n')});
                  std::erase(accounts.back().groups, "");
                });
  return accounts;
}

std::optional<Account> Accounts::find(std::string_view name) {
  const auto found = select("WHERE name = ?", {name});
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::vector<Account> Accounts::all() {
  return select("ORDER BY name", {});
}

bool Accounts::empty() {
  return select("LIMIT 1", {}).empty();
}

void Accounts::put(const Account& account) {
  database_.commit(Durability::synced, [&] {
    database_.run("REPLACE INTO accounts VALUES (?, ?, ?)",
                  {account.name, account.hash, join(account.groups, "\n")});
  });
}

bool Accounts::remove(std::string_view name) {
  int removed = 0;
  database_.commit(Durability::synced, [&] {
    removed = database_.run("DELETE FROM accounts WHERE name = ?", {name});
    if (removed == 0) return;
    database_.run("DELETE FROM tokens WHERE user = ?", {name});
    database_.run("DELETE FROM release_codes WHERE user = ?", {name});
  });
  return removed > 0;
}

std::string Accounts::issue_token(std::string_view user, AccountKind account) {
  std::string token = to_hex(random_bytes(16));
  database_.commit(Durability::synced, [&] {
    database_.run("REPLACE INTO tokens VALUES (?, ?, unixepoch(), ?)",
                  {user, sha256(token), keyword(account)});
  });
  return token;
}

bool Accounts::revoke_token(std::string_view user) {
  int removed = 0;
  database_.commit(Durability::synced,
                   [&] { removed = database_.run("DELETE FROM tokens WHERE user = ?", {user}); });
  return removed > 0;
}

void Accounts::record_as_system(const std::vector<std::string>& users) {
  database_.commit(Durability::synced, [&] {
    for (const std::string& user : users)
      database_.run("UPDATE tokens SET account = 'system' WHERE user = ? AND account = 'unrecorded'", {user});
  });
}

std::vector<PersonalUrl> Accounts::select_urls(const std::string& condition, Database::Values values) {
  std::vector<PersonalUrl> urls;
  database_.run(
      "SELECT user, account, created FROM tokens " + condition, values, [&](const Database::Row& row) {
        // A damaged value counts as the kind that is checked most strictly.
        const AccountKind account = from_keyword<AccountKind>(row.text(1)).value_or(AccountKind::system);
        urls.push_back({row.text(0), account, row.integer(2)});
      });
  return urls;
}

std::optional<PersonalUrl> Accounts::find_token(std::string_view token) {
  const auto found = select_urls("WHERE hash = ?", {sha256(ascii_lower(token))});
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::vector<PersonalUrl> Accounts::personal_urls() {
  return select_urls("ORDER BY user", {});
}

std::optional<ReleaseCode> Accounts::select_code(const std::string& condition, Database::Values values) {
  std::optional<ReleaseCode> found;
  database_.run("SELECT user, account, hash FROM release_codes " + condition, values,
                [&](const Database::Row& row) {
                  found = {row.text(0), from_keyword<AccountKind>(row.text(1)).value_or(AccountKind::system),
                           row.text(2)};
                });
  return found;
}

std::optional<ReleaseCode> Accounts::find_badge(std::string_view badge) {
  return select_code("WHERE kind = ? AND hash = ?", {keyword(ReleaseCodeKind::badge), badge_hash(badge)});
}

std::optional<ReleaseCode> Accounts::find_pin(std::string_view user) {
  return select_code("WHERE kind = ? AND user = ?", {keyword(ReleaseCodeKind::pin), user});
}

void Accounts::set_release_code(ReleaseCodeKind kind, std::string_view user, AccountKind account,
                                std::string_view code) {
  const bool badge = kind == ReleaseCodeKind::badge;
  const std::string hash = code.empty() ? "" : badge ? badge_hash(code) : hash_password(code);
  database_.commit(Durability::synced, [&] {
    database_.run("DELETE FROM release_codes WHERE kind = ? AND user = ?", {keyword(kind), user});
    if (code.empty()) return;
    if (const auto holder = badge ? find_badge(code) : std::nullopt)
      throw Failure(fmt::format("That badge belongs to {}.", holder->user));
    database_.run("INSERT INTO release_codes VALUES (?, ?, ?, ?)",
                  {keyword(kind), user, keyword(account), hash});
  });
}

std::string fault_in_pin(std::string_view pin) {
  const bool sound =
      pin.size() >= 4 && pin.size() <= 16 && pin.find_first_not_of("0123456789") == std::string_view::npos;
  return sound ? "" : "A PIN has 4 to 16 digits.";
}

std::string personal_path(std::string_view token, std::string_view queue) {
  return fmt::format("/ipp/personal/{}/{}", token, queue);
}

std::string hash_password(std::string_view password) {
  // OWASP's Password Storage Cheat Sheet recommends these parameters: 19 MiB, two passes and one lane.
  constexpr std::uint32_t kibibytes = 19456;
  const std::string salt = random_bytes(16);
  std::array<char, 256> encoded{};
  const int status = argon2id_hash_encoded(2, kibibytes, 1, password.data(), password.size(), salt.data(),
                                           salt.size(), 32, encoded.data(), encoded.size());
  if (status != ARGON2_OK)
    throw Failure(fmt::format("Cannot hash the password: {}.", argon2_error_message(status)));
  return encoded.data();
}

bool password_matches(const std::string& hash, std::string_view password) {
  return argon2id_verify(hash.c_str(), password.data(), password.size()) == ARGON2_OK;
}

}  // namespace quire
