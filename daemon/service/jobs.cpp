// The members of PrintService that show and change jobs.

#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "daemon/service/print_service.hpp"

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
    std::stable_sort(list.begin(), list.end(), [&](const Job* a, const Job* b) {
      return std::pair(place(a), -a->priority) < std::pair(place(b), -b->priority);
    });
  }
  const std::string wanted = ascii_lower(queue);
  if (!wanted.empty())
    std::erase_if(list, [&](const Job* each) {
      return ascii_lower(each->facts.queue) != wanted && ascii_lower(each->facts.printer) != wanted;
    });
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

}  // namespace quire
