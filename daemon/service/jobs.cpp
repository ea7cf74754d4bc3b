#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/print_service.hpp"
#include "daemon/service/rights.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {

const Job& PrintService::job(JobId id) {
  const Job* found = ledger_.find(id);
  if (found == nullptr)
    throw Refusal(Denial::not_found, fmt::format("There is no job {}.", static_cast<int>(id)));
  return *found;
}

Job& PrintService::unfinished_job(JobId id) {
  const Job& found = job(id);
  if (found.ended())
    throw Refusal(Denial::not_possible,
                  fmt::format("Job {} is already {}.", found.number(), keyword(found.state)));
  return *ledger_.find(id);
}

std::vector<const Job*> PrintService::jobs(std::string_view queue, bool finished) {
  std::vector<const Job*> list;
  if (finished) {
    for (const JobId id : ledger_.history()) list.push_back(ledger_.find(id));
    std::reverse(list.begin(), list.end());
  } else {
    for (const auto& [id, each] : ledger_.unfinished()) list.push_back(&each);
    const auto place = [](const Job* each) {
      return each->state == JobState::processing ? 0 : is_ready(*each) ? 1 : 2;
    };
    std::stable_sort(list.begin(), list.end(),
                     [&](const Job* a, const Job* b) { return place(a) < place(b); });
  }
  const std::string wanted = ascii_lower(queue);
  if (!wanted.empty())
    std::erase_if(list, [&](const Job* each) { return ascii_lower(each->facts.queue) != wanted; });
  return list;
}

ShownState PrintService::state(const Job& job) {
  const PrinterNews* news = watch_.news(job.device.identity);
  const bool paused = job.state == JobState::pending && dispatcher_.paused(job.facts.queue);
  return shown_state(job, paused || (news != nullptr && news->status.stopped));
}

ShownState PrintService::state_for(const Caller& caller, const Job& job) {
  ShownState shown = state(job);
  // An interpreter's complaint may quote the document.
  if (job.state == JobState::aborted && !controls(caller, job))
    shown.message = "The job failed. Its owner can see why.";
  return shown;
}

JobAttributes PrintService::attributes(JobId id) {
  return ledger_.store().attributes(id);
}

void PrintService::cancel(const Caller& caller, JobId id) {
  demand_control(caller, job(id));
  Job& found = unfinished_job(id);
  dispatcher_.end(found, JobState::canceled,
                  owns(caller, found) ? reason::canceled : "job-canceled-by-operator",
                  fmt::format("Cancelled by {}.", caller.name));
}

void PrintService::hold(const Caller& caller, JobId id, std::optional<Time> until) {
  demand_control(caller, job(id));
  Job& found = unfinished_job(id);
  if (found.state != JobState::pending)
    throw Refusal(Denial::not_possible, fmt::format("Job {} is already printing.", found.number()));
  Job changed = found;
  changed.held = true;
  changed.held_until = until;
  changed.reason.clear();
  changed.message.clear();
  // Holding it again must not put off its expiry.
  if (!found.locked && (!found.held || found.held_until)) changed.touched = current_time();
  ledger_.promise(found, changed);
  dispatcher_.wake(found.device.identity);
}

std::string PrintService::password_hash(JobId id, const std::string& password) const {
  return to_hex(keyed_hash(secret_, fmt::format("password {} {}", static_cast<int>(id), password)));
}

void PrintService::unlock(const Caller& caller, Job& job, const std::string& password) {
  const bool by_password = !password.empty() && !job.password.empty();
  if (by_password) {
    const std::string key = std::to_string(job.number());
    if (!guesses_.allows(key))
      throw Refusal(Denial::throttled,
                    "Too many wrong passwords were given for this job. Wait five minutes.");
    if (!same_secret(password_hash(job.id(), password), job.password)) {
      guesses_.charge(key);
      log(Level::warning, job.facts, fmt::format("A wrong password came from {}.", caller.host));
      throw Refusal(Denial::forbidden, "That is not the job's password.");
    }
  }
  if (!caller.signed_in() && (job.needs_name || !by_password)) {
    throw Refusal(Denial::needs_sign_in, job.needs_name || job.password.empty()
                                             ? "Sign in to release this job."
                                             : "Give the job's password, or sign in, to release it.");
  }
  if (!by_password) demand_control(caller, job);
  if (job.needs_name) {
    if (const Queue* current = settings_->find_queue(job.facts.queue)) demand_membership(caller, *current);
  }
  if (job.needs_name || (caller.signed_in() && owns(caller, job))) {
    job.facts.user = caller.name;
    job.facts.identity = Identity::verified;
  }
  job.locked = job.needs_name = false;
  job.password.clear();
}

void PrintService::release(const Caller& caller, JobId id, const std::string& password) {
  if (!job(id).locked) demand_control(caller, job(id));
  Job& found = unfinished_job(id);
  if (!found.held && !found.locked)
    throw Refusal(Denial::not_possible, fmt::format("Job {} is not held.", found.number()));
  Job changed = found;
  if (found.locked) {
    // Otherwise whoever claimed the name could go on sending documents under the verified one.
    if (found.open) throw Refusal(Denial::not_possible, "The job is still arriving.");
    unlock(caller, changed, password);
  }
  changed.held = false;
  changed.held_until.reset();
  changed.reason.clear();
  changed.message.clear();
  changed.released_by = caller.proof ? caller.name : caller.name + " (claimed)";
  ledger_.promise(found, changed);
  log(Level::info, found.facts, fmt::format("released by {} at {}.", found.released_by, caller.host));
  dispatcher_.wake(found.device.identity);
}

}  // namespace quire
