#pragma once

#include <map>
#include <memory>
#include <string>

#include "conf/settings/settings.hpp"
#include "daemon/identity/account_checker.hpp"
#include "daemon/identity/accounts/accounts.hpp"
#include "daemon/identity/throttle.hpp"
#include "daemon/net/http.hpp"
#include "daemon/net/loop.hpp"
#include "scheduler/access/caller.hpp"
#include "scheduler/access/refusal.hpp"

namespace quire {

/// Returns whether the connection is safe from eavesdroppers, because it uses TLS or does not leave this
/// machine.
bool is_private(const Peer& peer);

/// Authenticates clients. Each `by_` function turns one kind of credential into a Caller, or throws a
/// Refusal.
class Gate {
 public:
  Gate(EventLoop& loop, std::shared_ptr<const Settings> settings);
  void configure(std::shared_ptr<const Settings> settings);

  Task<Caller> by_claim(Peer peer, std::string name);
  /// Checks a password, which must have come over TLS. A built-in account hides a PAM account of the same
  /// name.
  Task<Caller> by_password(Peer peer, std::string name, std::string password);
  /// Checks a password on any connection that `is_private`. The console uses this, because a browser on this
  /// machine would warn about a self-signed certificate that IPP clients accept.
  Task<Caller> by_private_password(Peer peer, std::string name, std::string password);
  /// Checks the secret of a personal URL, and that the account it was issued to may still be used.
  Task<Caller> by_token(Peer peer, std::string token);
  /// Checks a badge, or a name and its PIN. The caller that it gives is never an administrator.
  Task<Caller> by_release_code(Peer peer, ReleaseCodeKind kind, std::string name, std::string code);
  /// Identifies a user of this machine by the id that the kernel reports. root and the daemon's own user are
  /// administrators.
  Task<Caller> by_uid(Peer peer, uid_t uid);
  /// Makes the Caller for a name whose proof, if any, has already been checked. Groups and rights are looked
  /// up afresh.
  Task<Caller> complete(Peer peer, std::string name, std::optional<Proof> proof);

  /// Returns whether a user who signed in with a password earlier still has an account that may be used.
  Task<bool> account_is_active(Peer peer, std::string name);

  /// Issues a personal URL to a user who has signed in, and returns its secret once that is on disk.
  Task<std::string> issue_token(std::string name);
  /// Revokes a user's personal URL. Returns false if there was none.
  Task<bool> revoke_token(std::string name);

  /// Sets the PIN of a user who has signed in, or removes it if it is empty.
  Task<> set_pin(std::string name, std::string pin);

  /// Returns whether anyone could sign in with a password.
  bool takes_passwords();
  Accounts& accounts() { return accounts_; }

 private:
  struct Remembered {
    std::string name;
    Throttle::Clock::time_point until;
  };

  Task<std::string> check_password(std::optional<Account> account, std::string name, std::string password,
                                   std::string host);
  AccountKind kind_of_signed_in(const std::string& name);
  /// Finds out which of the personal URLs from version 1 of accounts.db belong to system accounts.
  Task<> record_system_accounts();
  void start_recording_system_accounts();

  EventLoop& loop_;
  std::shared_ptr<const Settings> settings_;
  std::filesystem::path state_dir_;
  Accounts accounts_;
  AccountChecker checker_;
  /// The first limit blocks only one name at one address, so one person's mistakes stop nobody else. The
  /// other two stop wider guessing.
  Throttle by_name_and_address_{5, std::chrono::seconds(60)};
  Throttle by_address_{30, std::chrono::seconds(10)};
  Throttle by_name_{50, std::chrono::seconds(10)};
  /// A PIN may be four digits, so guesses at one are few, wherever they come from.
  Throttle pins_by_name_{5, std::chrono::minutes(5)};
  bool uses_groups_;
  /// IPP clients send their password with every request, so a correct one is remembered for a minute. Only a
  /// hash of it is kept, under a key that is never stored.
  std::string memory_key_;
  std::map<std::string, Remembered> remembered_;
};

}  // namespace quire
