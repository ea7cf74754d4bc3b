#include "daemon/identity/account_checker.hpp"

#include <fmt/core.h>

#include "daemon/identity/accounts/system_account.hpp"
#include "daemon/identity/system_users.hpp"
#include "daemon/log/log.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds keep_acceptance{60};
/// A refusal is kept only briefly, because its cause may be a directory server that did not answer.
constexpr std::chrono::seconds keep_refusal{10};
constexpr std::size_t most_answers = 10000;

struct AccountLookup {
  bool in_system = false;
  /// This says why the account may not be used, and is empty if it may.
  std::string_view objection;
};

AccountLookup look_up_account(const std::string& name, AccountKind kind, const std::string& service,
                              const std::string& host) {
  const auto account = find_system_account(name);
  if (!account && kind == AccountKind::system) return {false, "the system no longer knows it"};
  if (!account && kind == AccountKind::unrecorded) return {};
  if (account && account->disabled) return {true, "it is locked or has expired"};
  const bool refused = !service.empty() && !pam_allows_account(service, account ? account->name : name, host);
  return {account.has_value(), refused ? "PAM does not allow it" : ""};
}

}  // namespace

void AccountChecker::configure(std::string pam_service) {
  pam_service_ = std::move(pam_service);
  answers_.clear();
  ++reloads_;
}

void AccountChecker::forget(const std::string& name) {
  std::erase_if(answers_, [&](const auto& entry) { return std::get<0>(entry.first) == name; });
  system_names_.erase(name);
}

AccountKind AccountChecker::kind_of_pam_user(const std::string& name) const {
  return system_names_.contains(name) ? AccountKind::system : AccountKind::pam;
}

Task<bool> AccountChecker::is_active(std::string name, AccountKind kind, std::string host) {
  if (kind == AccountKind::none || kind == AccountKind::built_in) co_return true;
  const auto now = Clock::now();
  const auto key = std::make_tuple(name, kind, host);
  if (const auto known = answers_.find(key); known != answers_.end() && now < known->second.until)
    co_return known->second.active;

  const std::string service = pam_service_;
  const unsigned reloads = reloads_;
  AccountLookup lookup;
  co_await loop_.off_thread(Lane::directory, [&] { lookup = look_up_account(name, kind, service, host); });
  const bool active = lookup.objection.empty();
  if (lookup.in_system) system_names_.insert(name);
  if (!active)
    log(Level::warning, fmt::format("The account \"{}\" is refused, because {}.", name, lookup.objection));
  std::erase_if(answers_, [&](const auto& entry) { return entry.second.until <= now; });
  if (reloads == reloads_ && answers_.size() < most_answers)
    answers_[key] = Answer{active, now + (active ? keep_acceptance : keep_refusal)};
  co_return active;
}

}  // namespace quire
