#include <fcntl.h>
#include <fmt/core.h>

#include "daemon/console/preview/view.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/service/upload.hpp"

namespace quire {
namespace {

/// A preview is fetched in pieces, so that a slow reader holds little of the daemon's memory.
constexpr std::uint64_t preview_piece_bytes = 2 << 20;

Json folded_view(const Ticket& ticket, int sheets) {
  using enum Separators;
  const int before = ticket.separators == start || ticket.separators == both ? 1 : 0;
  const int after = ticket.separators == end || ticket.separators == both ? 1 : 0;
  Json leaves = Json::array();
  for (const Leaf& leaf : reading_order(ticket.layout, std::max(sheets - before - after, 0)))
    leaves.push_back({{"sheet", before + leaf.sheet}, {"back", leaf.back}, {"half", leaf.half}});
  return leaves;
}

Json preview_view(const Preview& preview) {
  Json view{{"id", preview.id}, {"state", keyword(preview.state)}};
  if (preview.state == Preview::State::failed) view["message"] = preview.rendering.failure;
  if (preview.state != Preview::State::ready) return view;
  const Ticket& ticket = preview.job.ticket;
  const Rendering& rendering = preview.rendering;
  view["whole"] = rendering.whole;
  view["pages"] = rendering.pages;
  view["copies"] = ticket.copies;
  view["sides"] = keyword(ticket.layout.sides);
  view["binding"] = keyword(ticket.layout.binding);
  view["warnings"] = rendering.warnings;
  if (preview.assessed) view.update(dry_run_json(*preview.assessed));
  view["folded"] = nullptr;
  view["parts"] = Json::array();
  for (const PreviewPart& part : rendering.parts) {
    const bool body = part.part == Part::body;
    const Turns turns = body ? body_turns(ticket.layout) : Turns{};
    view["parts"].push_back({{"name", keyword(part.part)},
                             {"bytes", part.bytes},
                             {"sheets", part.sheets},
                             {"turns", {turns.front, turns.back}}});
    if (body && rendering.whole && ticket.layout.folded()) view["folded"] = folded_view(ticket, part.sheets);
  }
  return view;
}

void demand_previewable(std::uint64_t bytes, const ServerLimits& limits) {
  demand_size(bytes, limits);
  if (bytes <= largest_previewed_document) return;
  throw Refusal(Denial::too_large,
                fmt::format("A document of more than {} MiB can be printed, but not previewed.",
                            largest_previewed_document >> 20));
}

Task<> receive_preview(ApiCall& call, Preview& preview) {
  PrintService& service = call.console.service;
  const Descriptor file = Descriptor::open(preview.document(), O_WRONLY | O_CREAT | O_EXCL);
  for (std::uint64_t size = 0;;) {
    const std::string_view piece = co_await call.http.body->read();
    if (preview.owner.empty()) throw Refusal(Denial::canceled, "The preview has been discarded.");
    if (piece.empty() && size == 0) throw Refusal(Denial::bad_request, "The document is empty.");
    if (piece.empty()) co_return;
    size += piece.size();
    demand_previewable(size, service.settings()->server.limits);
    // A preview never takes the room that jobs need.
    demand_space(service.spool(), piece.size() + most_preview_bytes, service.settings()->server.limits);
    write_all(file.get(), piece);
  }
}

Preview& named_preview(ApiCall& call) {
  return call.console.previews.find(call.preview_owner(), call.names[0]);
}

}  // namespace

Task<HttpResponse> post_preview(ApiCall& call) {
  Previews& previews = call.console.previews;
  const VettedRequest vetted = vet_upload(call, QueueAction::preview);
  demand_previewable(vetted.request.size, call.console.service.settings()->server.limits);
  const auto preview = previews.open(call.preview_owner(), call.caller.host, vetted.resolution.ticket);
  Spooler& spooler = call.console.service.spooler();
  const SharedPolicy policy =
      spooler.policies().current(call.console.service.queue(vetted.request.queue).name);
  const bool has_quota = spooler.has_quota(call.caller.name, call.caller.groups);
  if (const Queue& queue = policy->queue;
      has_quota || queue.prices || queue.is_pool() || !queue.rules.empty()) {
    preview->assess = [policy, has_quota, fleet = spooler.fleet(queue), caller = call.caller,
                       attributes = vetted.request.attributes](const ChainJob& job, ChainControl& control) {
      return dry_run(fleet, policy->queue, caller, {job, job.ticket.job, attributes}, has_quota, control);
    };
  }
  try {
    co_await receive_preview(call, *preview);
  } catch (...) {
    previews.discard(*preview);
    throw;
  }
  previews.submit(*preview);
  Json view = preview_view(*preview);
  view["warnings"] = vetted.warnings;
  co_return json_response(view, 202);
}

HttpResponse post_sample(ApiCall& call) {
  PrintService& service = call.console.service;
  const Queue& queue = service.queue(call.names[0]);
  const Caller& caller = call.caller;
  const JobFacts facts{
      .user = caller.name, .identity = caller.identity(), .title = "Sample", .host = caller.host};
  Ticket ticket = resolve_ticket(queue, service.printer(queue), facts, {}).ticket;
  // There are no records to merge, so a merge queue shows its marks on the same pages as the others.
  ticket.merge.reset();
  const auto preview = call.console.previews.open(call.preview_owner(), caller.host, ticket);
  write_all(Descriptor::open(preview->document(), O_WRONLY | O_CREAT | O_EXCL).get(),
            sample_document(preview->job.ticket));
  call.console.previews.submit(*preview);
  return json_response(preview_view(*preview), 202);
}

HttpResponse get_preview(ApiCall& call) {
  return json_response(preview_view(named_preview(call)));
}

Task<HttpResponse> get_preview_part(ApiCall& call) {
  const Preview& preview = named_preview(call);
  const auto& parts = preview.rendering.parts;
  const auto part = std::find_if(parts.begin(), parts.end(), [&](const PreviewPart& each) {
    return keyword(each.part) == call.names[1];
  });
  if (preview.state != Preview::State::ready || part == parts.end())
    throw Refusal(Denial::not_found, "The preview has no such part.");
  const std::uint64_t offset = call.take_number("offset", 0, static_cast<std::int64_t>(part->bytes));
  const Descriptor file = Descriptor::open(part->file, O_RDONLY);
  HttpResponse response{200, "image/pwg-raster"};
  response.body.resize(std::min(preview_piece_bytes, part->bytes - offset));
  co_await call.console.loop.off_thread(Lane::disk, [&] { read_at(file.get(), offset, response.body); });
  co_return response;
}

HttpResponse post_discard(ApiCall& call) {
  call.console.previews.discard(named_preview(call));
  return json_response(Json::object());
}

}  // namespace quire
