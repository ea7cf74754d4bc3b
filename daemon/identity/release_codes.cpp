// These members of Gate deal with badges and PINs. They are weaker than passwords, so they serve only to
// release jobs at a printer.

#include "daemon/identity/gate.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"

namespace quire {

Task<Caller> Gate::by_release_code(Peer peer, ReleaseCodeKind kind, std::string name, std::string code) {
  if (!is_private(peer))
    throw Refusal(Denial::needs_tls, "A badge or a PIN is taken only over TLS. Use https.");
  const bool badge = kind == ReleaseCodeKind::badge;
  name = badge ? "" : without_domain(clean_text(name), settings_->server.strip_domains);
  const std::string host = peer.name();
  const std::string folded = ascii_lower(name);
  const std::string pair = fmt::format("{} {} {}", host, keyword(kind), folded);
  if (!by_name_and_address_.allows(pair) || !by_address_.allows(host) ||
      (!badge && !pins_by_name_.allows(folded)))
    throw Refusal(Denial::throttled,
                  badge ? "Too many badges were not known. Wait a minute."
                        : "Too many wrong PINs were given. Wait, or sign in with your password.");
  by_name_and_address_.charge(pair);
  by_address_.charge(host);
  if (!badge) pins_by_name_.charge(folded);

  auto found = badge ? accounts_.find_badge(code) : accounts_.find_pin(name);
  if (!badge) {
    co_await loop_.off_thread(Lane::passwords, [&] {
      // A name without a PIN takes as long as one with.
      if (!found) hash_password(code);
      if (found && !password_matches(found->hash, code)) found.reset();
    });
  }
  if (!found) {
    log(Level::warning, badge ? fmt::format("An unknown badge came from {}.", host)
                              : fmt::format("A wrong PIN came from {}, as \"{}\".", host, name));
    throw Refusal(Denial::needs_sign_in,
                  badge ? "This badge is not known." : "The name or the PIN is wrong.");
  }
  by_name_and_address_.refund(pair);
  by_address_.refund(host);
  if (!badge) pins_by_name_.refund(folded);
  const bool active = co_await checker_.is_active(
      found->user, accounts_.find(found->user) ? AccountKind::built_in : found->account, host);
  if (!active) throw Refusal(Denial::needs_sign_in, "The account is disabled.");
  Caller caller = co_await complete(peer, found->user, Proof::password);
  caller.admin = false;
  co_return caller;
}

Task<> Gate::set_pin(std::string name, std::string pin) {
  if (const std::string fault = pin.empty() ? "" : fault_in_pin(pin); !fault.empty())
    throw Refusal(Denial::bad_request, fault);
  const AccountKind kind = kind_of_signed_in(name);
  const std::filesystem::path folder = state_dir_;
  co_await loop_.off_thread(
      Lane::passwords, [&] { Accounts(folder).set_release_code(ReleaseCodeKind::pin, name, kind, pin); });
}

}  // namespace quire
