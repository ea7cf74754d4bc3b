#pragma once

#include <chrono>
#include <map>
#include <set>
#include <string>
#include <tuple>

#include "daemon/identity/accounts/accounts.hpp"
#include "daemon/net/loop.hpp"

namespace quire {

/// Checks that a system or PAM account may still be used. A session or a personal URL is a proof from the
/// past, and the account may have been expired, locked or deleted since. The lookups run off the event loop,
/// and their answers are kept for at most a minute.
class AccountChecker {
 public:
  AccountChecker(EventLoop& loop, std::string pam_service)
      : loop_(loop), pam_service_(std::move(pam_service)) {}

  /// Takes the PAM service of reloaded settings, and forgets all answers.
  void configure(std::string pam_service);
  /// Forgets everything about a user whose password PAM has just accepted.
  void forget(const std::string& name);

  /// Returns whether the account may be used from `host`, whose address PAM's rules may depend on.
  Task<bool> is_active(std::string name, AccountKind kind, std::string host);
  /// Returns the kind of account of a user who signed in through PAM, and has been checked since.
  [[nodiscard]] AccountKind kind_of_pam_user(const std::string& name) const;

 private:
  using Clock = std::chrono::steady_clock;
  struct Answer {
    bool active = false;
    Clock::time_point until;
  };

  EventLoop& loop_;
  std::string pam_service_;
  /// The key is the name, the kind and the host.
  std::map<std::tuple<std::string, AccountKind, std::string>, Answer> answers_;
  /// This counts the reloads, so that a lookup that began before one is not kept after it.
  unsigned reloads_ = 0;
  /// PAM may accept users whom the system does not know. A missing entry therefore means a deleted account
  /// only for these names, which have been seen to have one.
  std::set<std::string> system_names_;
};

}  // namespace quire
