#pragma once

#include <memory>

#include "daemon/console/previews.hpp"
#include "daemon/console/sessions.hpp"
#include "daemon/identity/gate.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

/// Somebody who has shown a badge or a PIN at a printer. It lets them release their jobs there, and no more.
struct Visit {
  Caller caller;
  std::string printer;
  Session::Clock::time_point ends;
};

/// What the console's routes work with.
struct Console {
  Console(EventLoop& event_loop, PrintService& print_service, Gate& identity_gate)
      : loop(event_loop),
        service(print_service),
        gate(identity_gate),
        previews(event_loop, print_service.spool().scratch()) {}

  EventLoop& loop;
  PrintService& service;
  Gate& gate;
  Sessions sessions;
  /// By the hash of their tokens.
  std::map<std::string, Visit> visits;
  Previews previews;
  /// Each search of the audit log holds a copy, so its use count tells how many there are.
  std::shared_ptr<const bool> audit_searches = std::make_shared<const bool>();
  Time started = current_time();
};

/// `/`, and the files under `/console/`.
HttpResponse get_console_page(Console& console, const HttpRequest& request);
HttpResponse get_console_file(Console& console, const HttpRequest& request);
/// The browser's language if Quire speaks it, and otherwise the site's.
std::string language_for(const Console& console, const HttpRequest& request);

/// All under `/api/`.
Task<HttpResponse> answer_api(Console& console, HttpRequest& request);

HttpResponse get_health(Console& console);
/// In Prometheus's text format. It tells no more than Get-Jobs tells anyone.
HttpResponse get_metrics(Console& console);

}  // namespace quire
