#pragma once

#include <map>
#include <memory>
#include <string>

#include "conf/settings/settings.hpp"
#include "daemon/identity/accounts/accounts.hpp"
#include "daemon/identity/throttle.hpp"
#include "daemon/net/http.hpp"
#include "daemon/net/loop.hpp"
#include "scheduler/access/caller.hpp"
#include "scheduler/access/refusal.hpp"

namespace quire {

/// Whether nobody on the network can read the connection: it is under TLS, or does not leave this machine.
bool is_private(const Peer& peer);

/// Turns what a client shows into a Caller, or throws a Refusal.
class Gate {
 public:
  Gate(EventLoop& loop, std::shared_ptr<const Settings> settings);
  void configure(std::shared_ptr<const Settings> settings);

  Task<Caller> by_claim(Peer peer, std::string name);
  /// Under TLS only. A built-in account hides a PAM account of the same name.
  Task<Caller> by_password(Peer peer, std::string name, std::string password);
  /// The same wherever the connection `is_private`. A browser on this machine would balk at a self-signed
  /// certificate, where IPP clients take it.
  Task<Caller> by_private_password(Peer peer, std::string name, std::string password);
  Task<Caller> by_token(Peer peer, std::string token);
  /// For a user of this machine, as the kernel names them. root and the daemon's own user are administrators.
  Task<Caller> by_uid(Peer peer, uid_t uid);
  /// For a name whose proof, if any, has been checked before. Groups and rights are those of this moment.
  Task<Caller> complete(Peer peer, std::string name, std::optional<Proof> proof);

  /// Whether anyone could sign in with a password.
  bool takes_passwords();
  Accounts& accounts() { return accounts_; }

 private:
  struct Remembered {
    std::string name;
    Throttle::Clock::time_point until;
  };

  Task<std::string> check_password(std::optional<Account> account, std::string name, std::string password,
                                   std::string host);

  EventLoop& loop_;
  std::shared_ptr<const Settings> settings_;
  Accounts accounts_;
  /// One person's mistakes stop only that person at that address. The other two stop wider guessing.
  Throttle by_name_and_address_{5, std::chrono::seconds(60)};
  Throttle by_address_{30, std::chrono::seconds(10)};
  Throttle by_name_{50, std::chrono::seconds(10)};
  /// IPP clients send their password with every request, so a good one is remembered for a minute, by a
  /// hash under a key that is never stored.
  std::string memory_key_;
  std::map<std::string, Remembered> remembered_;
};

}  // namespace quire
