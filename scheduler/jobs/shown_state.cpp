#include "scheduler/jobs/shown_state.hpp"

#include <fmt/core.h>
#include <algorithm>

namespace quire {
namespace {

std::string turning_instruction(const Job& job, const state::AwaitingTurn& turn) {
  const auto& ticket = job.delivery.ticket;
  const bool turned_over =
      ticket && ticket->manual_duplex && ticket->manual_duplex->refeed == Refeed::turned_over;
  return fmt::format(
      "The fronts have printed. Take the whole pile from the output bin and keep its order. {} The edge that "
      "came out first goes in first. Then release the job to print the backs.{}",
      turned_over ? "Turn it over and put it in the paper tray, so that the blank sides get printed."
                  : "Put it in the paper tray with the same side up, so that the blank sides get printed.",
      turn.reserved_until
          ? ""
          : " Other jobs may use the printer meanwhile, so load the pile only when it is idle.");
}

ShownState waiting_state(const Job& job, const QueueCondition& queue) {
  const Holds holds = job.holds() != nullptr ? *job.holds() : Holds{};
  ShownState shown{holds.any() ? JobState::held : JobState::pending};
  const auto add = [&](bool applies, std::string_view reason, const std::string& sentence) {
    if (!applies || std::count(shown.reasons.begin(), shown.reasons.end(), reason) > 0) return;
    shown.reasons.emplace_back(reason);
    if (shown.message.empty()) shown.message = sentence;
  };
  if (holds.problem) add(true, holds.problem->reason, holds.problem->message);
  if (const Retry* retry = job.retry()) add(true, retry->problem.reason, retry->problem.message);
  add(holds.approval.has_value(), "job-held-for-review", holds.approval.value_or(""));
  add(holds.lock && !holds.lock->password.empty(), "job-password-wait",
      "Waiting to be released with its password.");
  add(holds.lock && holds.lock->password.empty(), "job-held-for-authorization",
      "Waiting for its owner to sign in and release it.");
  if (holds.hold) {
    add(true, "job-hold-until-specified",
        holds.hold->until ? "Held until " + iso_time(*holds.hold->until) + "."
                          : "Held until it is released.");
  }
  add(job.is<state::Open, state::Receiving>(), "job-incoming", "Waiting for its document.");
  add(queue.stopped, "printer-stopped", "Waiting, because the queue is stopped.");
  add(job.is<state::Queued>() && !queue.not_ready.empty(), reason::not_ready, queue.not_ready);
  add(shown.reasons.empty() && job.is<state::Inspecting>(), "job-interpreting",
      "Its document is being read.");
  add(shown.reasons.empty(), "job-queued",
      job.policy && job.policy->queue.is_pool() ? "Waiting for a printer of the pool."
                                                : "Waiting for its turn" + at_printer(job) + ".");
  return shown;
}

}  // namespace

std::string at_printer(const Job& job) {
  if (job.facts.printer.empty() || job.facts.printer == job.facts.queue) return "";
  const std::string location = job.policy ? job.policy->queue.location : "";
  return " at " + job.facts.printer + (location.empty() ? "" : " (" + location + ")");
}

ShownState shown_state(const Job& job, const QueueCondition& queue) {
  if (job.is<state::Open, state::Receiving, state::Inspecting, state::Held, state::Queued>())
    return waiting_state(job, queue);
  if (const auto* turn = std::get_if<state::AwaitingTurn>(&job.state))
    return {
        JobState::held, {std::string(reason::not_ready), "quire-turn-pile"}, turning_instruction(job, *turn)};
  const Ending* ending = job.ending();
  if (job.ended()) return {ending->state, {ending->reason}, ending->message};
  // A job is not called ended before its end is on the disk.
  if (ending != nullptr && ending->state != JobState::completed && !job.arriving())
    return {JobState::processing, {"processing-to-stop-point", ending->reason}, "It is being stopped."};
  ShownState shown{JobState::processing, {"job-printing"}, "Printing" + at_printer(job) + "."};
  if (queue.stopped && job.running())
    shown = {JobState::stopped, {"printer-stopped"}, "The printer has stopped."};
  const auto* printing = std::get_if<state::Printing>(&job.state);
  const auto* streaming = std::get_if<state::Streaming>(&job.state);
  if (const auto delay = printing != nullptr    ? printing->delay
                         : streaming != nullptr ? streaming->delay
                                                : std::nullopt)
    shown = {delay->stopped ? JobState::stopped : shown.state, delay->reasons, delay->message};
  if (job.arriving()) shown.reasons.emplace_back("job-incoming");
  return shown;
}

}  // namespace quire
