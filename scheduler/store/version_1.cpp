#include "scheduler/store/version_1.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "core/ticket/stored.hpp"
#include "scheduler/store/record_values.hpp"

namespace quire {
namespace {

State old_state(const RecordReader& record) {
  const auto shown = record.word<JobState>("state");
  const Ending ending{shown, record.text("reason"), record.text("message")};
  if (shown >= JobState::canceled) {
    if (!record.flag("audited")) return state::Settling{ending};
    return record.flag("spooled") ? State(state::Retained{ending}) : state::Finished{ending};
  }
  // Version 1 marked a running job that had been cancelled only by giving it a reason.
  if (shown == JobState::processing && ending.reason.starts_with("job-canceled"))
    return state::Stopping{{JobState::canceled, ending.reason, ending.message}};
  Holds holds;
  if (record.flag("held")) holds.hold = Hold{record.time("held_until")};
  if (record.flag("locked")) holds.lock = Lock{record.text("password"), record.flag("needs_name")};
  const Time touched = record.time("touched").value_or(Time());
  if (record.flag("arriving")) return state::Receiving{holds};
  if (record.flag("open")) return state::Open{holds, touched};
  if (!holds.any()) return state::Queued{};
  const auto until = holds.hold ? holds.hold->until : std::nullopt;
  if (until && !holds.lock) return state::Held{holds};
  return state::Held{holds, until.value_or(touched) + record.duration("hold_time") + std::chrono::seconds(1)};
}

/// Settings under which the job's attributes give this ticket again.
Queue policy_behind(const Ticket& ticket) {
  const Output& output = ticket.output;
  return {.name = ticket.job.queue,
          .printer = {.language = output.language,
                      .default_media = output.media,
                      .media_ready = output.other_media,
                      .margins = output.margins},
          .ppd = ticket.ppd,
          .pjl = output.pjl,
          .resolution = output.resolution.across,
          .color_mode = output.color_mode,
          .tray = output.tray,
          .finishings = output.finishings,
          .layout = ticket.layout,
          .sides = ticket.layout.sides,
          .separators = ticket.separators,
          .standard_banner = ticket.separator,
          // The banners that the job asked for are among its rules already.
          .job_sheets = JobSheetsPolicy::ignore,
          .breaks = ticket.rules,
          .text_encoding = ticket.text_encoding,
          .merge = ticket.merge,
          .optimize = ticket.optimize,
          .switch_costs = ticket.switch_costs,
          .limits = ticket.limits};
}

Queue old_policy(const RecordReader& record, const Ticket& ticket, const Queue* current) {
  Queue policy = policy_behind(ticket);
  policy.device = {record.word<Transport>("transport"), record.text("uri"), record.text("device"),
                   record.text("folder")};
  if (current != nullptr) policy.access = current->access;
  policy.access.hold_time = record.duration("hold_time");
  if (record.flag("provisional")) {
    // The ticket's output was a guess, made while the printer had not answered.
    const Queue known = current != nullptr ? *current : Queue{};
    policy.printer = known.printer;
    policy.resolution = known.resolution;
    policy.sides = policy.layout.folded() && known.sides == Sides::one_sided ? std::nullopt : known.sides;
  } else if (is_raster(ticket.output.language)) {
    policy.printer.raster_types = {ticket.output.raster_type};
    policy.printer.sheet_back = ticket.output.sheet_back;
  }
  return policy;
}

}  // namespace

OldJob upgrade_job(std::string_view record, std::string_view ticket,
                   const std::function<const Queue*(const std::string&)>& find_queue) {
  try {
    const auto members = nlohmann::json::parse(record);
    const RecordReader reader(members);
    OldJob old{read_common_members(reader)};
    Job& job = old.job;
    job.state = old_state(reader);
    const Queue* current = find_queue(job.facts.queue);
    job.require_tls = current != nullptr && current->access.require_tls;
    if (job.is<state::Settling, state::Retained, state::Finished>()) return old;
    const auto old_ticket = std::make_shared<const Ticket>(restore_ticket(ticket));
    old.policy = old_policy(reader, *old_ticket, current);
    if (reader.flag("sending")) job.delivery.in_transit.emplace();
    if (job.delivery.position.part > 0) job.delivery.ticket = old_ticket;
    // Version 1 counted what the filters had made, whether or not it was sent.
    if (job.delivery.position.part == 0) job.delivery.counts = {};
    return old;
  } catch (const Failure&) {
    throw;
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The job's record is damaged: {}.", clean_text(error.what())));
  }
}

}  // namespace quire
