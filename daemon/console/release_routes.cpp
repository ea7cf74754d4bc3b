// A printer's release page, for a phone that has signed in and for a tablet beside the printer.

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/quota_answers.hpp"
#include "daemon/service/views.hpp"
#include "daemon/station/release_sheet.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds visit_time{60};

const Queue& release_printer(ApiCall& call) {
  const Queue& queue = call.console.service.queue(call.names[0]);
  if (queue.is_pool())
    throw Refusal(Denial::not_found,
                  fmt::format("{} is a pool, and jobs are released at its members.", queue.name));
  return queue;
}

bool is_release_station(const Peer& peer, const Queue& printer) {
  return std::any_of(
      printer.release_stations.begin(), printer.release_stations.end(),
      [&](const std::string& network) { return peer.address && network_contains(network, *peer.address); });
}

/// Whoever has shown a badge or a PIN at this printer, or else whoever is signed in.
Caller person_at(ApiCall& call, const Queue& printer) {
  const std::string_view token = call.http.header("quire-visit");
  if (token.empty()) {
    if (!call.caller.signed_in())
      throw Refusal(Denial::needs_sign_in, "Sign in to see the jobs that wait for you.");
    return call.caller;
  }
  const auto visit = call.console.visits.find(sha256(token));
  if (visit == call.console.visits.end() || visit->second.ends < Session::Clock::now() ||
      visit->second.printer != printer.name || visit->second.caller.host != call.http.peer.name() ||
      !is_private(call.http.peer))
    throw Refusal(Denial::needs_sign_in, "Show your badge, or give your PIN, again.");
  return visit->second.caller;
}

Json waiting_view(ApiCall& call, const Caller& person, const Queue& printer) {
  PrintService& service = call.console.service;
  Json jobs = Json::array();
  for (const auto& [job, fit] : service.waiting_at(person, printer)) {
    Json view = job_view(service, person, *job);
    view["allowed"] = !fit || fit->is_allowed();
    view["shortfall"] = fit ? fit->shortfall() : "";
    view["loses_color"] = fit && fit->loses_color;
    jobs.push_back(std::move(view));
  }
  return {{"user", person.name},
          {"jobs", jobs},
          {"balances", balances_view(service, person.name, person.groups)}};
}

}  // namespace

HttpResponse get_station(ApiCall& call) {
  const Queue& printer = release_printer(call);
  Json view = queue_view(call.console.service, call.caller, printer);
  view["takes_badges"] = is_release_station(call.http.peer, printer);
  return json_response(view);
}

Task<HttpResponse> post_visit(ApiCall& call) {
  const std::string badge(trim(call.arguments.value("badge", "")));
  const std::string printer = release_printer(call).name;
  if (!badge.empty() && !is_release_station(call.http.peer, release_printer(call)))
    throw Refusal(Denial::forbidden,
                  fmt::format("A badge is taken only from the release_stations of {}.", printer));
  const ReleaseCodeKind kind = badge.empty() ? ReleaseCodeKind::pin : ReleaseCodeKind::badge;
  const std::string name(trim(call.arguments.value("name", "")));
  const std::string code = badge.empty() ? call.arguments.value("pin", "") : badge;
  const Caller person = co_await call.console.gate.by_release_code(call.http.peer, kind, name, code);
  log(Level::info, fmt::format("{} has come to {} with a {}.", person.name, printer, keyword(kind)));
  const auto now = Session::Clock::now();
  std::erase_if(call.console.visits, [&](const auto& entry) {
    return entry.second.ends < now || entry.second.caller.name == person.name;
  });
  const std::string token = to_hex(random_bytes(16));
  call.console.visits[sha256(token)] = {person, printer, now + visit_time};
  const Json view{{"visit", token}, {"user", person.name}, {"seconds", visit_time.count()}};
  co_return json_response(view);
}

HttpResponse post_end_visit(ApiCall& call) {
  call.console.visits.erase(sha256(call.http.header("quire-visit")));
  return json_response(Json::object());
}

HttpResponse get_waiting(ApiCall& call) {
  const Queue& printer = release_printer(call);
  return json_response(waiting_view(call, person_at(call, printer), printer));
}

Task<HttpResponse> post_release_here(ApiCall& call) {
  PrintService& service = call.console.service;
  const Queue& printer = release_printer(call);
  const Caller person = person_at(call, printer);
  const auto waiting = service.waiting_at(person, printer);
  const auto found = std::find_if(waiting.begin(), waiting.end(), [&](const WaitingJob& each) {
    return std::to_string(each.job->number()) == call.names[1];
  });
  if (found == waiting.end())
    throw Refusal(Denial::not_found, "No such job of yours waits for this printer.");
  const ReleaseRequest request{.at = printer.name, .anyway = call.arguments.value("anyway", false)};
  const Job job = co_await service.release(person, found->job->id(), request);
  co_return json_response(job_view(service, person, job));
}

HttpResponse get_released_here(ApiCall& call) {
  PrintService& service = call.console.service;
  const Caller person = person_at(call, release_printer(call));
  const Job& job = service.job(JobId{
      static_cast<int>(std::clamp<std::int64_t>(parse_integer(call.names[1]).value_or(0), 0, INT_MAX))});
  service.authorize(person, JobAction::read_details, job);
  return json_response(job_view(service, person, job));
}

HttpResponse get_release_sheet(ApiCall& call) {
  // A phone cannot use an address that means this machine only to itself.
  const bool local = !call.http.peer.address || call.http.peer.address->is_loopback();
  const Queue& printer = release_printer(call);
  std::string authority = call.http.authority;
  if (const std::size_t port = authority.rfind(':');
      local && port != std::string::npos && authority.back() != ']') {
    const std::string own = public_authority(call.console.service.settings()->server);
    authority.replace(0, port, own.substr(0, own.rfind(':')));
  }
  HttpResponse response{200, "application/pdf", release_sheet(authority, printer)};
  response.headers.emplace_back("Content-Disposition",
                                fmt::format(R"(attachment; filename="release-{}.pdf")", printer.name));
  return response;
}

HttpResponse get_pin(ApiCall& call) {
  return json_response({{"set", call.console.gate.accounts().find_pin(call.caller.name).has_value()}});
}

Task<HttpResponse> post_pin(ApiCall& call) {
  const std::string pin = call.arguments.value("pin", "");
  co_await call.console.gate.set_pin(call.caller.name, pin);
  co_return get_pin(call);
}

}  // namespace quire
