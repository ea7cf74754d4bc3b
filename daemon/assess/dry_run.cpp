#include "daemon/assess/dry_run.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include "daemon/chain/document_options.hpp"
#include "scheduler/request/document_options.hpp"
#include "scheduler/routing/member_choice.hpp"

namespace quire {
namespace {

void throw_if_denied(const Ruling& ruling) {
  if (!ruling.denial.empty())
    throw Failure(denied_reason,
                  fmt::format("{} ({})", ruling.denial,
                              ruling.fired.empty() ? ruling.queue.printing_queue() : ruling.fired.back()));
}

Ruling at_best_member(const Fleet& fleet, const Queue& pool, const RuleSubject& subject) {
  const auto fits = fit_members(fleet, pool, subject, true);
  const auto* best = choose_member(fit_for_printing(fits, true, true), 1,
                                   [](const MemberFit& /*fit*/) { return MemberOutlook{}; });
  if (best == nullptr && !fits.empty()) throw_if_denied(fits.front().ruling);
  if (best == nullptr) throw Failure(denied_reason, "The pool has no member.");
  return best->ruling;
}

}  // namespace

DryRun dry_run(const Fleet& fleet, const Queue& queue, const Caller& sender, const UnboundJob& job,
               bool has_quota, ChainControl& control) {
  RuleSubject subject{sender, job.facts.title, current_time(), job.attributes};
  const auto inspect = [&](const Queue& on) {
    subject.documents =
        inspect_job(fleet, on, {job.chain, job.facts, subject.attributes, job.document_passwords}, control);
    subject.formats = subject.documents->formats;
    for (const auto& document : job.chain.documents) subject.bytes += std::filesystem::file_size(document);
  };
  if (!apply_rules(fleet, queue, subject)) inspect(queue);
  Ruling ruling = apply_rules(fleet, queue, subject).value_or(Ruling{queue});
  throw_if_denied(ruling);
  DryRun run{.rules = ruling.fired, .hold = ruling.hold};
  subject.attributes = with_set(subject.attributes, ruling.set);
  if (ruling.queue.is_pool()) {
    if (!subject.documents) inspect(ruling.queue);
    ruling = at_best_member(fleet, ruling.queue, subject);
    run.rules.insert(run.rules.end(), ruling.fired.begin(), ruling.fired.end());
    if (run.hold.empty()) run.hold = ruling.hold;
    subject.attributes = with_set(subject.attributes, ruling.set);
  }
  const Printer printer = fleet.printer(ruling.queue);
  ChainJob chain = job.chain;
  chain.ticket = ticket_for_documents(chain, control, [&](const JobAttributes& from_document, bool gray) {
    Ticket ticket =
        resolve_with_document(ruling.queue, printer, job.facts,
                              gray ? in_gray(subject.attributes) : subject.attributes, from_document)
            .ticket;
    ticket.document_passwords = job.document_passwords;
    return ticket;
  });
  run.prices = ruling.queue.prices;
  if (run.prices || has_quota) run.charge = charge_for(chain, run.prices, control);
  run.ticket = std::move(chain.ticket);
  if (run.charge) run.ticket.job.cost = cost_text(*run.charge, run.prices);
  return run;
}

nlohmann::ordered_json dry_run_json(const DryRun& run) {
  using Json = nlohmann::ordered_json;
  const Amounts total = run.charge.value_or(Charge{}).total();
  return {{"rules", run.rules},
          {"hold", run.hold.empty() ? Json() : Json(run.hold)},
          {"printer", run.ticket.job.printer},
          {"charged_sides", run.charge ? Json(total.sides) : Json()},
          {"color_sides", run.charge ? Json(total.color_sides) : Json()},
          {"cost", run.prices ? Json(units_of(total.cost)) : Json()},
          {"currency", run.prices ? Json(run.prices->currency) : Json()}};
}

}  // namespace quire
