// Sessions, and the guard against requests from other sites.

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/url/request_url.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/log/log.hpp"
#include "daemon/net/request_text.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

/// Browsers send a host's cookies to all its ports. With the prefix, a plain page cannot plant one.
std::string cookie_name(const Peer& peer) {
  return fmt::format("{}quire-{}", peer.encrypted ? "__Host-" : "", peer.reached.port);
}

void set_session_cookie(HttpResponse& response, const Peer& peer, const std::string& value) {
  response.headers.emplace_back(
      "Set-Cookie", fmt::format("{}={}; Path=/; HttpOnly; SameSite=Strict{}{}", cookie_name(peer), value,
                                peer.encrypted ? "; Secure" : "", value.empty() ? "; Max-Age=0" : ""));
}

/// No other site can add a header without the browser asking us first, and we never agree. The rest is for a
/// browser that gets this wrong.
void demand_own_site(const HttpRequest& request, const Session* session) {
  const std::string_view origin = request.header("origin");
  if (!origin.empty() && !origin_matches_host(origin, request.header("host")))
    throw Refusal(Denial::forbidden, "The request came from another site.");
  const std::string_view token = request.header("quire-csrf");
  if (token.empty()) throw Refusal(Denial::forbidden, "A POST needs the header Quire-CSRF.");
  if (session != nullptr && !same_secret(token, session->csrf))
    throw Refusal(Denial::forbidden, "Quire-CSRF is not this session's token. Reload the page.");
}

std::string account_hash(Gate& gate, const std::string& name) {
  const auto account = gate.accounts().find(name);
  return account ? account->hash : "";
}

/// With PAM everyone has an account, and nothing tells which names are free to claim.
bool takes_guests(const Console& console) {
  return console.service.settings()->server.pam_service.empty();
}

/// Null unless the request has a session whose account is as it was.
Session* current_session(Console& console, const HttpRequest& request) {
  Session* session = console.sessions.find(cookie_value(request.header("cookie"), cookie_name(request.peer)));
  if (session == nullptr || session->encrypted != request.peer.encrypted) return nullptr;
  if (session->signed_in && !is_private(request.peer)) return nullptr;
  const std::string hash = account_hash(console.gate, session->name);
  const bool by_pam = session->signed_in && hash.empty();
  if (hash == session->account_hash && (!hash.empty() || by_pam != takes_guests(console))) return session;
  console.sessions.close(std::string(session->id));
  return nullptr;
}

void end_session(ApiCall& call) {
  if (!call.session) return;
  call.console.previews.discard_all(call.preview_owner());
  call.console.sessions.close(call.session->id);
  call.session.reset();
}

Task<Caller> admit_guest(ApiCall& call, std::string name) {
  if (trim(clean_text(name)).empty()) throw Refusal(Denial::bad_request, "Give your name.");
  const Caller guest = co_await call.console.gate.by_claim(call.http.peer, name);
  if (!takes_guests(call.console) || call.console.gate.accounts().find(guest.name))
    throw Refusal(Denial::needs_sign_in, "That name needs its password.");
  co_return guest;
}

}  // namespace

Task<> identify_caller(ApiCall& call) {
  const Peer& peer = call.http.peer;
  Gate& gate = call.console.gate;
  Session* session = current_session(call.console, call.http);
  if (call.http.method == "POST") {
    demand_own_site(call.http, session);
    if (session != nullptr) Sessions::touch(*session);
  }
  const auto login = call.http.login();
  if (session != nullptr) call.session = *session;
  if (call.session && call.session->signed_in) {
    const bool active = co_await gate.account_is_active(peer, call.session->name);
    if (!active) end_session(call);
  }
  if (call.session) {
    const auto proof = call.session->signed_in ? std::optional(Proof::password) : std::nullopt;
    call.caller = co_await gate.complete(peer, call.session->name, proof);
  } else if (login && gate.takes_passwords()) {
    call.caller = co_await gate.by_private_password(peer, login->name, login->password);
  } else {
    call.caller = Caller{.host = peer.name(), .confidential = peer.encrypted};
  }
}

HttpResponse get_session(ApiCall& call) {
  const Caller& caller = call.caller;
  const ServerLimits& limits = call.console.service.settings()->server.limits;
  return json_response({{"user", caller.name.empty() ? Json() : Json(caller.name)},
                        {"verified", caller.signed_in()},
                        {"admin", caller.admin},
                        {"shared", call.session && call.session->shared},
                        {"csrf", call.session ? Json(call.session->csrf) : Json()},
                        {"takes_passwords", call.console.gate.takes_passwords()},
                        {"takes_guests", takes_guests(call.console)},
                        {"private", is_private(call.http.peer)},
                        {"largest_document", limits.document_size},
                        {"largest_preview", std::min(limits.document_size, largest_previewed_document)}});
}

Task<HttpResponse> post_session(ApiCall& call) {
  const std::string name(trim(call.arguments.value("name", "")));
  const std::string password = call.arguments.value("password", "");
  const bool shared = call.arguments.value("shared", false);
  const Peer& peer = call.http.peer;
  Gate& gate = call.console.gate;
  if (password.empty()) {
    call.caller = co_await admit_guest(call, name);
  } else {
    call.caller = co_await gate.by_private_password(peer, name, password);
    log(Level::info, fmt::format("{} has signed in to the console from {}.", call.caller.name, peer.name()));
  }
  end_session(call);
  call.session = Session{.name = call.caller.name,
                         .signed_in = call.caller.signed_in(),
                         .account_hash = account_hash(gate, call.caller.name),
                         .encrypted = peer.encrypted,
                         .shared = shared};
  const std::string cookie = call.console.sessions.open(*call.session);
  HttpResponse response = get_session(call);
  set_session_cookie(response, peer, cookie);
  co_return response;
}

HttpResponse post_sign_out(ApiCall& call) {
  end_session(call);
  call.caller = {};
  HttpResponse response = get_session(call);
  set_session_cookie(response, call.http.peer, "");
  return response;
}

}  // namespace quire
