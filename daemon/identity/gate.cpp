#include "daemon/identity/gate.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/identity/system_users.hpp"
#include "daemon/log/log.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds memory_time{60};

bool uses_groups(const Settings& settings) {
  const auto& admins = settings.server.admins;
  const auto names_groups = [](const JobRule& rule) {
    return !rule.when.people.groups.empty() || !rule.when.except.groups.empty();
  };
  // Where printing is counted, the usage is told by group as well.
  const auto needs_groups = [&](const Queue& queue) {
    return !queue.access.groups.empty() || queue.prices ||
           std::any_of(queue.rules.begin(), queue.rules.end(), names_groups);
  };
  return !settings.quotas.empty() ||
         std::any_of(admins.begin(), admins.end(), [](const auto& name) { return name.starts_with('@'); }) ||
         std::any_of(settings.queues.begin(), settings.queues.end(), needs_groups);
}

bool is_listed_admin(const Caller& caller, const ServerSettings& server) {
  return std::any_of(server.admins.begin(), server.admins.end(), [&](const std::string& entry) {
    return entry.starts_with('@')
               ? std::count(caller.groups.begin(), caller.groups.end(), entry.substr(1)) > 0
               : entry == caller.name;
  });
}

}  // namespace

bool is_private(const Peer& peer) {
  return peer.encrypted || !peer.address || peer.address->is_loopback();
}

Gate::Gate(EventLoop& loop, std::shared_ptr<const Settings> settings)
    : loop_(loop),
      settings_(std::move(settings)),
      state_dir_(settings_->server.state_dir),
      accounts_(state_dir_),
      checker_(loop, settings_->server.pam_service),
      uses_groups_(uses_groups(*settings_)),
      memory_key_(random_bytes(32)) {
  start_recording_system_accounts();
}

void Gate::configure(std::shared_ptr<const Settings> settings) {
  settings_ = std::move(settings);
  uses_groups_ = uses_groups(*settings_);
  remembered_.clear();
  checker_.configure(settings_->server.pam_service);
  start_recording_system_accounts();
}

bool Gate::takes_passwords() {
  return !settings_->server.pam_service.empty() || !accounts_.empty();
}

Task<Caller> Gate::complete(Peer peer, std::string name, std::optional<Proof> proof) {
  Caller caller{.name = std::move(name), .proof = proof, .host = peer.name()};
  caller.confidential = peer.encrypted || peer.uid;
  // A job keeps its access rules, so one that a signed-in caller releases may name groups that no queue does.
  if (uses_groups_ || caller.signed_in()) {
    if (const auto account = accounts_.find(caller.name)) {
      caller.groups = account->groups;
    } else {
      co_await loop_.off_thread(Lane::directory, [&caller] { caller.groups = system_groups(caller.name); });
    }
  }
  caller.admin = caller.signed_in() && is_listed_admin(caller, settings_->server);
  co_return caller;
}

Task<Caller> Gate::by_claim(Peer peer, std::string name) {
  name = without_domain(std::string(trim(clean_text(name))), settings_->server.strip_domains);
  if (name.empty()) name = "anonymous";
  return complete(peer, std::move(name), std::nullopt);
}

Task<std::string> Gate::check_password(std::optional<Account> account, std::string name, std::string password,
                                       std::string host) {
  const std::string service = settings_->server.pam_service;
  const Lane lane = account || service.empty() ? Lane::passwords : Lane::directory;
  std::string verified;
  co_await loop_.off_thread(lane, [&] {
    if (account) {
      if (password_matches(account->hash, password)) verified = account->name;
    } else if (!service.empty()) {
      verified = clean_text(pam_sign_in(service, name, password, host));
    } else {
      hash_password(password);  // This makes an unknown name take as long as a known one.
    }
  });
  co_return verified;
}

Task<Caller> Gate::by_password(Peer peer, std::string name, std::string password) {
  if (!peer.encrypted)
    throw Refusal(Denial::needs_tls, "A password is taken only over TLS. Use ipps or https.");
  return by_private_password(peer, std::move(name), std::move(password));
}

Task<Caller> Gate::by_private_password(Peer peer, std::string name, std::string password) {
  if (!is_private(peer)) throw Refusal(Denial::needs_tls, "A password is taken only over TLS. Use https.");
  name = without_domain(clean_text(name), settings_->server.strip_domains);
  const std::string host = peer.name();
  const std::string folded = ascii_lower(name);
  const std::string pair = host + " " + folded;
  if (!by_name_and_address_.allows(pair) || !by_address_.allows(host) || !by_name_.allows(folded))
    throw Refusal(Denial::throttled, "Too many sign-ins have failed. Wait a minute.");

  const auto account = accounts_.find(name);
  const std::string key =
      keyed_hash(memory_key_, fmt::format("{}\n{}\n{}", name, account ? account->hash : "", password));
  const auto now = Throttle::Clock::now();
  std::erase_if(remembered_, [&](const auto& entry) { return entry.second.until < now; });
  std::string verified = remembered_.contains(key) ? remembered_[key].name : "";
  if (verified.empty()) {
    // The attempt is counted before it is checked, so that concurrent attempts cannot exceed the limit.
    by_name_and_address_.charge(pair);
    by_address_.charge(host);
    by_name_.charge(folded);
    verified = co_await check_password(account, name, password, host);
    if (verified.empty()) {
      log(Level::warning, fmt::format("A sign-in from {} failed, as \"{}\".", host, name));
      throw Refusal(Denial::needs_sign_in, "The name or the password is wrong.");
    }
    by_name_and_address_.refund(pair);
    by_address_.refund(host);
    by_name_.refund(folded);
    remembered_[key] = Remembered{verified, now + memory_time};
    checker_.forget(verified);
  }
  const bool active = co_await account_is_active(peer, verified);
  if (!active) throw Refusal(Denial::needs_sign_in, "The account is disabled.");
  co_return co_await complete(peer, verified, Proof::password);
}

AccountKind Gate::kind_of_signed_in(const std::string& name) {
  return accounts_.find(name) ? AccountKind::built_in : checker_.kind_of_pam_user(name);
}

Task<bool> Gate::account_is_active(Peer peer, std::string name) {
  const AccountKind kind = kind_of_signed_in(name);
  return checker_.is_active(std::move(name), kind, peer.name());
}

Task<Caller> Gate::by_uid(Peer peer, uid_t uid) {
  std::string name;
  co_await loop_.off_thread(Lane::directory, [&] { name = clean_text(system_name(uid)); });
  Caller caller = co_await complete(peer, name, Proof::password);
  caller.admin = caller.admin || uid == 0 || uid == geteuid();
  co_return caller;
}

}  // namespace quire
