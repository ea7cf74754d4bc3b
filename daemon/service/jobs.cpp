// The members of PrintService that show and change jobs.

#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/print_service.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {

const Job& PrintService::job(JobId id) const {
  const Job* found = spooler_.jobs().find(id);
  if (found == nullptr)
    throw Refusal(Denial::not_found, fmt::format("There is no job {}.", static_cast<int>(id)));
  return *found;
}

std::vector<const Job*> PrintService::jobs(std::string_view queue, bool finished) const {
  const Scheduler& all = spooler_.jobs();
  std::vector<const Job*> list;
  if (finished) {
    for (const JobId id : all.history()) list.push_back(all.find(id));
    std::reverse(list.begin(), list.end());
  } else {
    for (const auto& [id, each] : all.unfinished()) list.push_back(&each);
    const auto place = [](const Job* each) {
      return each->running() || each->is<state::AwaitingTurn>() || each->ending() != nullptr ? 0
             : is_in_line(*each)                                                             ? 1
                                                                                             : 2;
    };
    std::stable_sort(list.begin(), list.end(),
                     [&](const Job* a, const Job* b) { return place(a) < place(b); });
  }
  const std::string wanted = ascii_lower(queue);
  if (!wanted.empty())
    std::erase_if(list, [&](const Job* each) { return ascii_lower(each->facts.queue) != wanted; });
  return list;
}

bool PrintService::allows(const Caller& caller, JobAction action, const Job& job) const {
  const SharedPolicy current = spooler_.policies().current(job.facts.queue);
  return !check_access(caller, action, job, current ? &current->queue : nullptr);
}

void PrintService::authorize(const Caller& caller, JobAction action, const Job& job) const {
  const SharedPolicy current = spooler_.policies().current(job.facts.queue);
  enforce(check_access(caller, action, job, current ? &current->queue : nullptr));
}

ShownState PrintService::state_for(const Caller& caller, const Job& job) const {
  ShownState shown = state(job);
  // An interpreter's complaint may quote the document.
  if (shown.state == JobState::aborted && !allows(caller, JobAction::read_details, job))
    shown.message = "The job failed. Its owner can see why.";
  return shown;
}

void PrintService::change(JobId id, const Event& event) {
  const std::string objection = spooler_.apply(id, event);
  if (!objection.empty()) throw Refusal(Denial::not_possible, objection);
}

Task<> PrintService::confirm() {
  try {
    co_await spooler_.writer().stored();
  } catch (const Failure&) {
    throw Refusal(
        Denial::no_space,
        "It has been done, but the print server's disk is full or failing, so a restart could undo it.");
  }
}

Task<Job> PrintService::confirm(JobId id) {
  Job snapshot = job(id);
  co_await confirm();
  const Job* latest = spooler_.jobs().find(id);
  co_return latest != nullptr ? *latest : snapshot;
}

Task<Job> PrintService::cancel(const Caller& caller, std::vector<JobId> ids) {
  for (const JobId id : ids) authorize(caller, JobAction::change, job(id));
  for (const JobId id : std::vector(ids.rbegin(), ids.rend())) {
    const std::string_view why = owns(caller, job(id)) ? reason::canceled : "job-canceled-by-operator";
    change(id,
           event::End{{JobState::canceled, std::string(why), fmt::format("Cancelled by {}.", caller.name)}});
  }
  co_return co_await confirm(ids.back());
}

Task<Job> PrintService::hold(const Caller& caller, JobId id, std::optional<Time> until) {
  authorize(caller, JobAction::change, job(id));
  change(id, event::PlaceHold{{until}});
  co_return co_await confirm(id);
}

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

Task<Job> PrintService::release(const Caller& caller, JobId id, std::string password) {
  authorize(caller, JobAction::list, job(id));
  authorize(caller,
            opens_with(caller, job(id), password) ? JobAction::release_with_password : JobAction::release,
            job(id));
  const event::Release release{
      caller.proof ? caller.name : caller.name + " (claimed)",
      release_gives_name(caller, job(id)) ? std::optional(caller.name) : std::nullopt};
  const Holds* holds = job(id).holds();
  const Queue* current = settings()->find_queue(job(id).facts.queue);
  // If the policy is at fault, the administrator may have mended one of its files without a reload.
  if (holds != nullptr && holds->problem && current != nullptr) {
    co_await spooler_.policies().refreshed(*current);
    const bool was_held = job(id).is<state::Held>();
    spooler_.follow_queue(id);
    if (was_held && !job(id).is<state::Held>()) co_return co_await confirm(id);
  }
  change(id, release);
  log(Level::info, job(id).facts, fmt::format("released by {} at {}.", release.by, caller.host));
  co_return co_await confirm(id);
}

}  // namespace quire
