#include "daemon/server/routes.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "daemon/control/commands.hpp"
#include "daemon/ipp/description.hpp"
#include "daemon/ipp/target.hpp"
#include "daemon/server/icon.hpp"

namespace quire {
namespace {

enum class Reach { anyone, control_socket };

struct Route {
  std::string_view method;
  /// `*` stands for any text.
  std::string_view path;
  Reach reach;
  Task<HttpResponse> (*answer)(Site&, HttpRequest&);
};

Task<HttpResponse> get_icon(Site& /*site*/, HttpRequest& request) {
  for (const int size : icon_sizes) {
    if (request.path != fmt::format("/icons/{}.png", size)) continue;
    HttpResponse response{200, "image/png", icon_png(size)};
    response.headers.emplace_back("Cache-Control", "max-age=86400");
    co_return response;
  }
  throw HttpError(404, "There is no icon of that size.");
}

Task<HttpResponse> get_queue_list(Site& site, HttpRequest& request) {
  std::string text = "Quire print server\n";
  for (const Queue& queue : site.service.settings()->queues) {
    const QueueStatus status = site.service.status(queue);
    text += fmt::format("\n{}: {}. {}\n  ipp://{}/ipp/print/{}\n", queue.description, keyword(status.state),
                        status.message, request.authority, queue.name);
    for (const Supply& supply : status.supplies) {
      if (supply.level >= 0) text += fmt::format("  {}: {}%\n", supply.name, supply.level);
    }
  }
  co_return text_response(200, text);
}

Task<HttpResponse> at_once(HttpResponse response) {
  co_return response;
}

/// A cupsd has a queue's PPD at /printers/NAME.ppd. Its other pages there lead to the console.
Task<HttpResponse> get_cups_page(Site& site, HttpRequest& request) {
  const auto target = Target::parse(request.path);
  if (target && target->queue.ends_with(".ppd")) {
    const Queue& queue = site.service.queue(target->queue.substr(0, target->queue.size() - 4));
    return at_once({200, "application/vnd.cups-ppd", served_ppd(queue, site.service.printer(queue))});
  }
  HttpResponse response = text_response(303, "See the console.");
  response.headers.emplace_back("Location", request.path.starts_with("/jobs") ? "/#jobs" : "/");
  return at_once(response);
}

Task<HttpResponse> call_api(Site& site, HttpRequest& request) {
  return answer_api(site.console, request);
}

constexpr std::array routes{
    Route{"POST", "/control/*", Reach::control_socket,
          [](Site& site, HttpRequest& request) { return answer_control(site.service, site.gate, request); }},
    Route{"GET", "/icons/*", Reach::anyone, get_icon},
    Route{"GET", "/", Reach::anyone,
          [](Site& site, HttpRequest& request) { return at_once(get_console_page(site.console, request)); }},
    Route{"GET", "/console/*", Reach::anyone,
          [](Site& site, HttpRequest& request) { return at_once(get_console_file(site.console, request)); }},
    Route{"GET", "/api/*", Reach::anyone, call_api},
    Route{"POST", "/api/*", Reach::anyone, call_api},
    Route{"GET", "/health", Reach::anyone,
          [](Site& site, HttpRequest& /*request*/) { return at_once(get_health(site.console)); }},
    Route{"GET", "/metrics", Reach::anyone,
          [](Site& site, HttpRequest& /*request*/) { return at_once(get_metrics(site.console)); }},
    Route{"GET", "/ipp/print*", Reach::anyone, get_queue_list},
    Route{"GET", printer_strings_path, Reach::anyone,
          [](Site& /*site*/, HttpRequest& /*request*/) {
            return at_once({200, "text/strings; charset=utf-8", std::string(printer_strings())});
          }},
    Route{"GET", "/printers*", Reach::anyone, get_cups_page},
    Route{"GET", "/classes*", Reach::anyone, get_cups_page},
    Route{"GET", "/jobs*", Reach::anyone, get_cups_page},
    // Last, since IPP names its target inside the request, and clients post to all sorts of paths.
    Route{"POST", "/*", Reach::anyone,
          [](Site& site, HttpRequest& request) { return site.ipp.handle(request); }},
};

}  // namespace

Task<HttpResponse> route(Site& site, HttpRequest& request) {
  for (const Route& each : routes) {
    if (each.method != request.method || !matches_pattern(each.path, request.path)) continue;
    if (each.reach == Reach::control_socket && !request.peer.uid) break;
    try {
      co_return co_await each.answer(site, request);
    } catch (const Refusal& refusal) {
      throw HttpError(http_status(refusal.denial()), refusal.what());
    }
  }
  if (request.method == "GET" || request.method == "POST") throw HttpError(404, "There is no such page.");
  HttpResponse response = text_response(405, "There is no such method here.");
  response.headers.emplace_back("Allow", "GET, HEAD, OPTIONS, POST");
  co_return response;
}

}  // namespace quire
