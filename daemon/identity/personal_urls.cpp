// These members of Gate deal with personal URLs. Every change to accounts.db waits for the disk, so it is
// made off the event loop. It uses a connection of its own, since the loop goes on reading through
// `accounts_`.

#include "daemon/identity/gate.hpp"
//
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>

#include "daemon/identity/accounts/system_account.hpp"

namespace quire {

Task<Caller> Gate::by_token(Peer peer, std::string token) {
  // 128 random bits cannot be guessed, so there is nothing to throttle.
  const auto url = accounts_.find_token(token);
  if (!url) throw Refusal(Denial::not_found, "This personal URL is unknown, or has been revoked.");
  const AccountKind kind = accounts_.find(url->user) ? AccountKind::built_in : url->account;
  const std::string host = peer.name();
  const bool active = co_await checker_.is_active(url->user, kind, host);
  if (!active) throw Refusal(Denial::forbidden, "The account of this personal URL is disabled or deleted.");
  co_return co_await complete(peer, url->user, Proof::personal_url);
}

Task<std::string> Gate::issue_token(std::string name) {
  const AccountKind kind = kind_of_signed_in(name);
  const std::filesystem::path folder = state_dir_;
  std::string token;
  co_await loop_.off_thread(Lane::disk, [&] { token = Accounts(folder).issue_token(name, kind); });
  co_return token;
}

Task<bool> Gate::revoke_token(std::string name) {
  const std::filesystem::path folder = state_dir_;
  bool revoked = false;
  co_await loop_.off_thread(Lane::disk, [&] { revoked = Accounts(folder).revoke_token(name); });
  co_return revoked;
}

Task<> Gate::record_system_accounts() {
  const std::filesystem::path folder = state_dir_;
  const std::vector<PersonalUrl> urls = accounts_.personal_urls();
  std::vector<std::string> names;
  for (const PersonalUrl& url : urls) {
    if (url.account != AccountKind::unrecorded) continue;
    // A name that is not found stays unrecorded, since the directory may only be out of reach.
    co_await loop_.off_thread(Lane::directory, [&] {
      if (find_system_account(url.user)) names.push_back(url.user);
    });
  }
  if (names.empty()) co_return;
  co_await loop_.off_thread(Lane::disk, [&] { Accounts(folder).record_as_system(names); });
}

void Gate::start_recording_system_accounts() {
  // The event loop logs what is thrown here.
  boost::asio::co_spawn(loop_.context(), record_system_accounts(), [](const std::exception_ptr& error) {
    if (error) std::rethrow_exception(error);
  });
}

}  // namespace quire
