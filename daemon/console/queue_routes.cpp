#include <fmt/core.h>

#include "daemon/console/routes.hpp"
#include "daemon/service/views.hpp"
#include "scheduler/access/access.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

template <class Enum>
Json keyword_list(const std::vector<Enum>& values) {
  Json list = Json::array();
  for (const Enum value : values) list.push_back(keyword(value));
  return list;
}

Json console_queue_view(ApiCall& call, const Queue& queue) {
  PrintService& service = call.console.service;
  const Printer printer = service.printer(queue);
  const Ticket preset = resolve_ticket(queue, printer, {}, {}).ticket;
  Json view = queue_view(service, call.caller, queue);
  view["uri"] = fmt::format("{}://{}/ipp/print/{}", queue.access.require_tls ? "ipps" : "ipp",
                            call.http.authority, queue.name);
  view["printer"] = printer.make_and_model;
  view["formats"] = PrintService::formats(queue);
  view["merges"] = queue.merge.has_value();
  view["access"] = access_view(queue.access);
  view["defaults"] = {{"media", preset.output.media.name},
                      {"sides", keyword(finished_sides(preset))},
                      {"print-color-mode", keyword(preset.output.color_mode)},
                      {"imposition-template", keyword(preset.layout.imposition)}};
  Json media = Json::array();
  for (const Media& each : printer.media) media.push_back(each.name);
  view["supported"] = {{"media", media},
                       {"sides", turns_by_hand(queue, printer, {}) ? Json(all_keywords<Sides>())
                                                                   : keyword_list(printer.sides)},
                       {"color", printer.color}};
  return view;
}

Task<HttpResponse> set_queue_paused(ApiCall& call, bool paused) {
  co_await call.console.service.set_paused(call.caller, call.names[0], paused);
  co_return get_queue(call);
}

}  // namespace

Json access_view(const QueueAccess& access) {
  return {{"require_tls", access.require_tls},
          {"verify_by", keyword_list(access.proofs)},
          {"secure_release", access.secure_release}};
}

HttpResponse get_queues(ApiCall& call) {
  Json queues = Json::array();
  for (const Queue& queue : call.console.service.settings()->queues)
    queues.push_back(console_queue_view(call, queue));
  return json_response({{"queues", queues}, {"dnssd", call.console.service.settings()->server.dnssd}});
}

HttpResponse get_queue(ApiCall& call) {
  return json_response(console_queue_view(call, call.console.service.queue(call.names[0])));
}

Task<HttpResponse> post_pause(ApiCall& call) {
  return set_queue_paused(call, true);
}

Task<HttpResponse> post_resume(ApiCall& call) {
  return set_queue_paused(call, false);
}

}  // namespace quire
