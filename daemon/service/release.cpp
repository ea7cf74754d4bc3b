// The members of PrintService that release jobs, and say what waits for release at a printer.

#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/print_service.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

/// A follow-me job can be taken to another printer for as long as the first has none of it.
bool can_be_moved(const Job& job) {
  return job.placement && job.placement->by_person && job.is<state::Queued>() && job.delivery.is_untouched();
}

}  // namespace

std::string PrintService::password_hash(JobId id, const std::string& password) const {
  return to_hex(keyed_hash(secret_, fmt::format("password {} {}", static_cast<int>(id), password)));
}

bool PrintService::opens_with(const Caller& caller, const Job& job, const std::string& password) {
  if (password.empty() || job.lock() == nullptr || job.lock()->password.empty()) return false;
  const std::string key = std::to_string(job.number());
  if (!guesses_.allows(key))
    throw Refusal(Denial::throttled, "Too many wrong passwords were given for this job. Wait five minutes.");
  if (same_secret(password_hash(job.id(), password), job.lock()->password)) return true;
  guesses_.charge(key);
  log(Level::warning, job.facts, fmt::format("A wrong password came from {}.", caller.host));
  throw Refusal(Denial::forbidden, "That is not the job's password.");
}

std::optional<MemberFit> PrintService::fit_at(const Caller& caller, const Job& job,
                                              const std::string& member) {
  if (!job.pool_policy()->queue.is_pool()) return std::nullopt;
  const bool takes_name = release_gives_name(caller, job) || (caller.signed_in() && owns(caller, job));
  // Whoever releases somebody else's job lends it no rights of their own.
  const Caller releaser = takes_name ? caller : sender_of(job);
  for (MemberFit& fit : spooler_.fits_of(job, &releaser)) {
    if (ascii_lower(fit.member) == ascii_lower(member)) return std::move(fit);
  }
  return std::nullopt;
}

std::optional<MemberChoice> PrintService::choice_for(const Caller& caller, const Job& job,
                                                     const ReleaseRequest& request) {
  if (job.ending() != nullptr || job.is<state::AwaitingTurn>() ||
      (job.holds() != nullptr && job.holds()->approval))
    return std::nullopt;
  const Queue& policy = job.pool_policy()->queue;
  const bool follows = policy.is_pool() && policy.access.secure_release && job.lock() != nullptr;
  if (request.at.empty() && !follows) return std::nullopt;
  if (request.at.empty() && policy.pool.size() > 1)
    throw Refusal(Denial::not_possible,
                  fmt::format("Job {} prints where it is released. Choose one of these printers: {}.",
                              job.number(), join(policy.pool, ", ")));
  const std::string member = request.at.empty() ? policy.pool.front() : queue(request.at).name;
  if (!policy.is_pool() && member == policy.printing_queue()) return std::nullopt;
  const auto fit = fit_at(caller, job, member);
  if (!fit)
    throw Refusal(Denial::not_possible, fmt::format("Job {} cannot print at {}, which is not a member of {}.",
                                                    job.number(), member, policy.printing_queue()));
  if (!fit->is_allowed()) throw Refusal(Denial::forbidden, fit->shortfall());
  if (!fit->ruling.hold.empty() && !job.rules.approved && !caller.admin)
    throw Refusal(Denial::forbidden,
                  fmt::format("At {}, only an administrator may release such a job.", member));
  if (!fit->lacks.empty() && !request.anyway)
    throw Refusal(Denial::not_possible,
                  fit->shortfall() + " Release the job at another printer, or ask to print it there anyway.");
  return member_choice(*fit, spooler_.policies());
}

/// What a job can do at each printer is known only once its documents have been read.
Task<> PrintService::await_inspection(JobId id) {
  constexpr std::chrono::seconds patience{20};
  return await_job(id, patience, [](const Job& found) { return !found.is<state::Inspecting>(); });
}

Task<Job> PrintService::release(const Caller& caller, JobId id, ReleaseRequest request) {
  authorize(caller, JobAction::list, job(id));
  const bool by_password = opens_with(caller, job(id), request.password);
  const JobAction action = by_password ? JobAction::release_with_password : JobAction::release;
  authorize(caller, action, job(id));
  if (job(id).rules.pending || (job(id).policy && job(id).policy->queue.is_pool())) {
    co_await await_inspection(id);
    if (job(id).is<state::Inspecting>())
      throw Refusal(Denial::not_possible, "The job's document is still being read. Try again in a moment.");
    authorize(caller, action, job(id));
  }
  const Holds* holds = job(id).holds();
  const Queue* current = settings()->find_queue(job(id).facts.queue);
  // If the policy is at fault, the administrator may have mended one of its files without a reload.
  if (holds != nullptr && holds->problem && current != nullptr) {
    co_await spooler_.policies().refreshed(*current);
    const bool was_held = job(id).is<state::Held>();
    spooler_.follow_queue(id);
    if (was_held && !job(id).is<state::Held>()) co_return co_await confirm(id);
  }
  event::Release release{.by = caller.proof ? caller.name : caller.name + " (claimed)",
                         .at = choice_for(caller, job(id), request)};
  if (release_gives_name(caller, job(id))) {
    release.owner = caller.name;
    release.sender = {caller.proof, caller.groups, caller.confidential};
  }
  change(id, release);
  log(Level::info, job(id).facts, fmt::format("released by {} at {}.", release.by, caller.host));
  co_return co_await confirm(id);
}

std::vector<WaitingJob> PrintService::waiting_at(const Caller& caller, const Queue& printer) {
  constexpr std::size_t most_listed = 100;
  std::vector<WaitingJob> list;
  for (const auto& [id, each] : spooler_.jobs().unfinished()) {
    const bool locked =
        each.lock() != nullptr && each.is<state::Held, state::Inspecting>() && !each.holds()->approval;
    const bool elsewhere = can_be_moved(each) && each.facts.printer != printer.name;
    if (list.size() == most_listed || (!locked && !elsewhere) || !owns(caller, each) ||
        !allows(caller, JobAction::release, each))
      continue;
    if (auto fit = fit_at(caller, each, printer.name); fit || each.facts.printer == printer.name)
      list.push_back({&each, std::move(fit)});
  }
  return list;
}

}  // namespace quire
