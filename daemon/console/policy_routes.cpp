// The main settings in force. A device is given by its identity, which has no credentials.

#include <fmt/core.h>

#include <cmath>

#include "daemon/console/routes.hpp"

namespace quire {
namespace {

std::string duration_text(std::chrono::seconds duration) {
  const auto hours = std::chrono::floor<std::chrono::hours>(duration);
  return hours == duration ? fmt::format("{}h", hours.count()) : fmt::format("{}s", duration.count());
}

Json overlay_view(const Overlay& overlay) {
  const auto byte = [](double part) { return std::lround(part * 255); };
  const Color& color = overlay.style.color;
  return {{"name", overlay.name},
          {"text", overlay.text},
          {"qr", overlay.qr},
          {"image", overlay.image.string()},
          {"position", keyword(overlay.position)},
          {"size", overlay.style.size},
          {"color", fmt::format("#{:02x}{:02x}{:02x}", byte(color.red), byte(color.green), byte(color.blue))},
          {"opacity", overlay.opacity}};
}

Json conditions_view(const Conditions& only) {
  Json view = Json::object();
  for (const Media& media : only.media) view["media"].push_back(media.name);
  if (only.orientation) view["orientation"].push_back(keyword(*only.orientation));
  for (const PageRange& range : only.pages) {
    const bool open = range.last == std::numeric_limits<int>::max();
    const std::string rest = open ? "-" : range.last > range.first ? fmt::format("-{}", range.last) : "";
    view["pages"].push_back(std::to_string(range.first) + rest);
  }
  for (const PagePick pick : only.picks) view["pages"].push_back(keyword(pick));
  if (!only.users.empty()) view["users"] = only.users;
  if (!only.title.empty()) view["title"].push_back(only.title);
  if (!only.operands.empty()) view["operands"] = only.operands;
  return view;
}

Json break_view(const BreakRule& rule) {
  const auto named = [](std::string_view kind, const std::string& name) {
    return std::string(kind) + (name.empty() ? "" : ":" + name);
  };
  const std::string inserted = rule.overlay  ? rule.overlay->name
                               : rule.banner ? rule.banner->name
                                             : rule.file.string();
  return {{"at", named(keyword(rule.at), rule.operator_name)},
          {"when", keyword(rule.when)},
          {"insert", named(keyword(rule.insert), inserted)},
          {"only", conditions_view(rule.only)}};
}

Json queue_policy(const PrintService& service, const Queue& queue) {
  const Ticket preset = resolve_ticket(queue, service.printer(queue), {}, {}).ticket;
  const auto banner = [](const std::optional<Banner>& which) { return which ? which->name : "none"; };
  Json view{{"name", queue.name},
            {"description", queue.description},
            {"device", queue.device.identity},
            {"format", keyword(preset.output.language)},
            {"ppd", queue.ppd.string()},
            {"media", preset.output.media.name},
            {"resolution", preset.output.resolution.across},
            {"color_mode", keyword(preset.output.color_mode)},
            {"sides", keyword(preset.layout.sides)},
            {"imposition", keyword(preset.layout.imposition)},
            {"binding", keyword(preset.layout.binding)},
            {"number_up", preset.layout.number_up},
            {"reverse", preset.layout.reverse},
            {"start_banner", banner(queue.start_banner)},
            {"end_banner", banner(queue.end_banner)},
            {"job_sheets", keyword(queue.job_sheets)},
            {"template", queue.merge ? queue.merge->file.string() : ""},
            {"optimize", queue.optimize},
            {"pool", queue.pool},
            {"rules", Json::array()},
            {"allow_users", queue.access.users},
            {"allow_groups", queue.access.groups},
            {"hold_time", duration_text(queue.access.hold_time)},
            {"overlays", Json::array()},
            {"breaks", Json::array()}};
  view.update(access_view(queue.access));
  for (const Overlay& overlay : queue.overlays) view["overlays"].push_back(overlay_view(overlay));
  for (const JobRule& rule : queue.rules) view["rules"].push_back(rule.name);
  for (const BreakRule& rule : queue.breaks) view["breaks"].push_back(break_view(rule));
  return view;
}

}  // namespace

HttpResponse get_policy(ApiCall& call) {
  const PrintService& service = call.console.service;
  const Settings& settings = *service.settings();
  const ServerSettings& server = settings.server;
  Json listen = Json::array();
  for (const ListenAddress& address : server.listen) listen.push_back(address.text());
  Json queues = Json::array();
  for (const Queue& queue : settings.queues) queues.push_back(queue_policy(service, queue));
  return json_response({{"file", settings.file.string()},
                        {"server",
                         {{"listen", listen},
                          {"dnssd", server.dnssd},
                          {"default_queue", server.default_queue},
                          {"host_names", server.host_names},
                          {"admins", server.admins},
                          {"pam_service", server.pam_service},
                          {"strip_domains", server.strip_domains},
                          {"history", server.history},
                          {"keep_documents", duration_text(server.keep_documents)}}},
                        {"queues", queues}});
}

}  // namespace quire
