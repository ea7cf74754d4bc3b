// The operations that cancel, release, move, change and restart jobs.

#include <fmt/core.h>
#include <algorithm>
#include "core/url/request_url.hpp"
#include "daemon/ipp/operations.hpp"

namespace quire {
namespace {

std::vector<const Job*> undecided_jobs(Call& call, const std::string& queue) {
  auto jobs = call.service.jobs(queue, false);
  std::erase_if(jobs, [&](const Job* job) {
    return job->is<state::Settling>() || !call.service.allows(call.caller, JobAction::list, *job);
  });
  return jobs;
}

/// All that are listed, or none (PWG 5100.11).
Task<> cancel_several(Call& call, std::string queue, bool only_mine) {
  const auto listed = listed_jobs(call);
  std::vector<JobId> ids;
  for (const Job* job : undecided_jobs(call, queue)) {
    if ((!only_mine || owns(call.caller, *job)) && (!listed || listed->contains(job->id())))
      ids.push_back(job->id());
  }
  if (listed && listed->size() != ids.size())
    call.refuse("job-ids",
                only_mine ? "Not all of these are unfinished jobs of yours."
                          : "Not all of these are unfinished jobs.",
                IPP_STATUS_ERROR_NOT_POSSIBLE);
  if (!ids.empty()) co_await call.service.cancel(call.caller, ids);
}

/// CUPS's clients say 0 for the job that is printing, or is next to.
JobId job_to_cancel(Call& call) {
  if (!call.target.cups || call.integer("job-id") != 0) return call.job_id();
  const auto jobs = undecided_jobs(call, call.scope());
  if (jobs.empty()) throw Refusal(Denial::not_possible, "The queue has no job.");
  return jobs.front()->id();
}

}  // namespace

Task<> cancel_job(Call& call) {
  std::vector<JobId> ids{job_to_cancel(call)};
  co_await call.service.cancel(call.caller, std::move(ids));
}

Task<> cancel_my_jobs(Call& call) {
  return cancel_several(call, call.target.cups ? call.scope() : call.queue().name, true);
}

Task<> cancel_jobs(Call& call) {
  const bool only_mine = call.flag("my-jobs").value_or(false);
  if (!only_mine) enforce(check_admin(call.caller));
  return cancel_several(call, call.scope(), only_mine);
}

Task<> release_job(Call& call) {
  // A follow-me job is released at the printer whose queue the request is addressed to.
  const bool at_member = call.is_at_member(call.service.job(call.job_id()));
  const ReleaseRequest request{call.text("job-password").value_or(""), at_member ? call.target.queue : ""};
  co_await call.service.release(call.caller, call.job_id(), request);
}

Task<> restart_job(Call& call) {
  if (call.text("job-hold-until").value_or("no-hold") != "no-hold")
    call.refuse("job-hold-until", "A job that is restarted cannot be held at the same time.");
  const Job job = co_await call.service.restart(call.caller, call.job_id());
  call.sentence = fmt::format("It prints again as job {}.", job.number());
  add_job_summary(call, job);
}

/// Without a job, it moves all of the queue's waiting jobs that the caller may change.
Task<> move_job(Call& call) {
  const auto destination =
      Target::parse(parse_request_target(call.text("job-printer-uri").value_or("")).path);
  if (!destination || destination->queue.empty())
    throw Refusal(Denial::bad_request, R"("job-printer-uri" has to name a queue.)");
  const JobChange move{call.service.queue(destination->queue).name};
  std::vector<JobId> ids;
  if (call.target.job || call.request.find("job-id") != nullptr) {
    ids.push_back(call.job_id());
  } else {
    for (const Job* job : undecided_jobs(call, call.queue().name)) {
      if (job->facts.queue == call.queue().name && !job->delivery.begun() && !job->arriving() &&
          call.service.allows(call.caller, JobAction::change, *job))
        ids.push_back(job->id());
    }
  }
  for (const JobId id : ids) co_await call.service.amend(call.caller, id, move);
}

Task<> set_job_attributes(Call& call) {
  const JobId id = call.job_id();
  for (const char* name : {"job-password", "job-release-action", "job-state"}) {
    if (call.request.find(name) != nullptr)
      call.refuse(name, fmt::format(R"("{}" cannot be changed.)", name),
                  IPP_STATUS_ERROR_ATTRIBUTES_NOT_SETTABLE);
  }
  const Queue* queue = call.service.settings()->find_queue(call.service.job(id).facts.queue);
  const JobChange wanted{"", call.text("job-name"),
                         read_job_template(call, queue != nullptr ? *queue : call.queue()),
                         read_priority(call)};
  // A hold goes first and its end last, so that the job cannot start between the two changes.
  const bool ends_hold = call.text("job-hold-until") == "no-hold";
  if (!ends_hold &&
      (call.request.find("job-hold-until") != nullptr || call.request.find("job-hold-until-time") != nullptr))
    co_await hold_job(call);
  const std::vector<Unsupported> passed_over = co_await call.service.amend(call.caller, id, wanted);
  for (const Unsupported& each : passed_over) report_objection(call, each);
  const Holds* holds = call.service.job(id).holds();
  if (ends_hold && holds != nullptr && holds->any()) co_await release_job(call);
}

}  // namespace quire
