#include "daemon/service/views.hpp"

#include <nlohmann/json.hpp>

#include "core/language/messages.hpp"
#include "scheduler/access/access.hpp"

namespace quire {

using nlohmann::ordered_json;

namespace {

ordered_json composed_view(const Job& job) {
  const auto view = [](const Counts& counts) {
    return ordered_json{{"pages", counts.pages}, {"sheets", counts.sheets}};
  };
  if (const auto* streaming = std::get_if<state::Streaming>(&job.state)) return view(streaming->composed);
  if (const auto* printing = std::get_if<state::Printing>(&job.state)) return view(printing->composed);
  return nullptr;
}

/// The printers between which the owner of a follow-me job has to choose.
std::vector<std::string> release_places(const Job& job) {
  if (job.lock() == nullptr || !job.policy->queue.access.secure_release) return {};
  return job.policy->queue.pool;
}

std::vector<std::string> rules_fired(const Job& job) {
  std::vector<std::string> fired = job.rules.fired;
  if (job.placement) fired.insert(fired.end(), job.placement->fired.begin(), job.placement->fired.end());
  return fired;
}

ordered_json inspection_view(const Job& job) {
  if (!job.inspection) return nullptr;
  ordered_json sizes = ordered_json::array();
  for (const Media& media : job.inspection->page_sizes) sizes.push_back(media.name);
  return {{"pages", job.inspection->pages}, {"page_sizes", sizes}};
}

void translate_members(ordered_json& value, std::string_view language, bool is_message) {
  if (is_message && value.is_string()) value = translate_message(value.get<std::string>(), language);
  // An audit record stays as it was written, or its hash would not match.
  if (!value.is_structured() || value.contains("hash")) return;
  for (const auto& member : value.items()) {
    const std::string& name = member.key();
    const bool holds_message =
        name == "message" || name == "error" || name == "shortfall" || name == "hold" || name == "warnings";
    translate_members(member.value(), language, value.is_array() ? is_message : holds_message);
  }
}

}  // namespace

ordered_json queue_view(PrintService& service, const Caller& caller, const Queue& queue) {
  const QueueStatus status = service.status(queue);
  ordered_json supplies = ordered_json::array();
  for (const Supply& supply : status.supplies) {
    supplies.push_back({{"name", supply.name},
                        {"type", supply.type},
                        {"color", supply.color},
                        {"level", supply.level < 0 ? ordered_json() : ordered_json(supply.level)}});
  }
  return {{"name", queue.name},
          {"description", queue.description},
          {"location", queue.location},
          {"default", queue.name == service.settings()->server.default_queue},
          {"device", caller.admin ? ordered_json(queue.device.identity) : ordered_json()},
          {"state", keyword(status.state)},
          {"paused", status.paused},
          {"debug", service.debugs(queue)},
          {"accepting", status.accepting},
          {"reasons", status.reasons},
          {"message", status.message},
          {"jobs", status.jobs},
          {"supplies", supplies},
          {"pool", queue.pool}};
}

ordered_json job_view(PrintService& service, const Caller& caller, const Job& job) {
  const ShownState shown = service.state_for(caller, job);
  const auto guarded = [&](const std::string& text) {
    return service.allows(caller, JobAction::read_details, job) ? ordered_json(text) : nullptr;
  };
  const auto time = [](const std::optional<Time>& when) {
    return when ? ordered_json(iso_time(*when)) : nullptr;
  };
  return {{"id", job.number()},
          {"queue", job.facts.queue},
          {"user", job.facts.user},
          {"verified", job.facts.identity == Identity::verified},
          {"title", guarded(job.facts.title)},
          {"host", guarded(job.facts.host)},
          // With a job's code, someone could put it on a page of their own, and the blame on its owner.
          {"trace", caller.admin ? ordered_json(job.facts.trace) : nullptr},
          {"state", keyword(shown.state)},
          {"reasons", shown.reasons},
          {"message", shown.message},
          {"submitted", time(job.created)},
          {"started", time(job.started)},
          {"finished", time(job.finished)},
          {"documents", job.documents.size()},
          {"bytes", job.size()},
          {"document_format", job.format},
          {"pages", job.delivery.counts.pages},
          {"impressions", job.delivery.counts.impressions},
          {"sheets", job.delivery.counts.sheets},
          {"composed", composed_view(job)},
          {"repeats", job.delivery.repeats},
          {"priority", job.priority},
          {"awaits_turn", job.is<state::AwaitingTurn>()},
          {"inspection", inspection_view(job)},
          {"printer",
           job.policy && job.policy->queue.is_pool() ? ordered_json() : ordered_json(job.facts.printer)},
          {"release_at", release_places(job)},
          {"needs_approval", job.holds() != nullptr && job.holds()->approval},
          {"rules",
           service.allows(caller, JobAction::read_details, job) ? ordered_json(rules_fired(job)) : nullptr},
          {"cost", job.facts.cost.empty() ? nullptr : guarded(job.facts.cost)}};
}

std::string translate_view(std::string json, std::string_view language) {
  if (language == "en") return json;
  ordered_json view = ordered_json::parse(json);
  translate_members(view, language, false);
  return view.dump(-1, ' ', false, ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace quire
