#include "daemon/ipp/operations.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/ipp/description.hpp"
#include "scheduler/access/access.hpp"

namespace quire {
namespace {

std::optional<std::set<JobId>> listed_jobs(Call& call) {
  ipp_attribute_t* given = call.request.find("job-ids");
  if (given == nullptr) return std::nullopt;
  if (ippGetValueTag(given) != IPP_TAG_INTEGER)
    throw Refusal(Denial::bad_request, R"("job-ids" must be integers.)");
  std::set<JobId> ids;
  for (int index = 0; index < ippGetCount(given); ++index) ids.insert(JobId{ippGetInteger(given, index)});
  return ids;
}

void get_jobs(Call& call) {
  const auto ids = listed_jobs(call);
  const std::string which = call.text("which-jobs").value_or(ids ? "all" : "not-completed");
  const auto choices = which_jobs_choices();
  if (std::count(choices.begin(), choices.end(), which) == 0)
    call.refuse("which-jobs", "\"which-jobs\" must be one of " + join(choices, ", ") + ".");
  int left = call.integer("limit").value_or(INT_MAX);
  int skipped = call.integer("first-index").value_or(1) - 1;
  if (left < 1 || skipped < 0)
    call.refuse(left < 1 ? "limit" : "first-index", "The number must be at least 1.");
  const bool only_mine = call.flag("my-jobs").value_or(false);
  // "completed" takes in all three ends.
  const auto only_state = which == "completed" ? std::nullopt : from_keyword<JobState>(which);
  const Selection selection(call.request.find("requested-attributes"), {"job-id", "job-uri"});
  for (const bool finished : {false, true}) {
    if (which == (finished ? "not-completed" : "completed")) continue;
    for (const Job* job : call.service.jobs(call.queue().name, finished)) {
      if (!call.service.allows(call.caller, JobAction::list, *job)) continue;
      if ((ids && !ids->contains(job->id())) || (only_mine && !owns(call.caller, *job))) continue;
      if ((only_state && call.service.state(*job).state != only_state) || skipped-- > 0) continue;
      if (left-- == 0) return;
      add_job_group(call, *job, selection);
    }
  }
}

void get_job_attributes(Call& call) {
  add_job_group(call, call.service.job(call.job_id()),
                Selection(call.request.find("requested-attributes"), {"all"}));
}

Task<> cancel_job(Call& call) {
  const std::vector<JobId> ids{call.job_id()};
  co_await call.service.cancel(call.caller, ids);
}

/// All that are listed, or none (PWG 5100.11).
Task<> cancel_my_jobs(Call& call) {
  const auto ids = listed_jobs(call);
  std::vector<JobId> mine;
  for (const Job* job : call.service.jobs(call.queue().name, false)) {
    if (job->is<state::Settling>()) continue;
    if (owns(call.caller, *job) && (!ids || ids->contains(job->id()))) mine.push_back(job->id());
  }
  if (ids && ids->size() != mine.size())
    call.refuse("job-ids", "Not all of these are unfinished jobs of yours.", IPP_STATUS_ERROR_NOT_POSSIBLE);
  if (!mine.empty()) co_await call.service.cancel(call.caller, mine);
}

Task<> release_job(Call& call) {
  // A follow-me job is released at the printer whose queue the request is addressed to.
  const bool at_member = call.is_at_member(call.service.job(call.job_id()));
  const ReleaseRequest request{call.text("job-password").value_or(""), at_member ? call.target.queue : ""};
  co_await call.service.release(call.caller, call.job_id(), request);
}

void identify_printer(Call& call) {
  call.service.identify(call.caller, call.queue(), call.text("message").value_or(""));
  ipp_attribute_t* actions = call.request.find("identify-actions");
  if (actions != nullptr && attribute_text(actions) != "display") call.object_to("identify-actions");
}

}  // namespace

const std::vector<Operation>& operations() {
  static const std::vector<Operation> table{
      {IPP_OP_PRINT_JOB, Role::user, nullptr, print_job},
      {IPP_OP_VALIDATE_JOB, Role::user, validate_job},
      {IPP_OP_CREATE_JOB, Role::user, nullptr, create_job},
      {IPP_OP_SEND_DOCUMENT, Role::user, nullptr, send_document},
      {IPP_OP_CANCEL_JOB, Role::user, nullptr, cancel_job},
      {IPP_OP_GET_JOB_ATTRIBUTES, Role::user, get_job_attributes},
      {IPP_OP_GET_JOBS, Role::user, get_jobs},
      {IPP_OP_GET_PRINTER_ATTRIBUTES, Role::anyone, get_printer_attributes},
      {IPP_OP_HOLD_JOB, Role::user, nullptr, hold_job},
      {IPP_OP_RELEASE_JOB, Role::user, nullptr, release_job},
      {IPP_OP_PAUSE_PRINTER, Role::admin, nullptr,
       [](Call& c) { return c.service.set_paused(c.caller, c.target.queue, true); }},
      {IPP_OP_RESUME_PRINTER, Role::admin, nullptr,
       [](Call& c) { return c.service.set_paused(c.caller, c.target.queue, false); }},
      {IPP_OP_CANCEL_MY_JOBS, Role::user, nullptr, cancel_my_jobs},
      {IPP_OP_CLOSE_JOB, Role::user, nullptr, close_job},
      {IPP_OP_IDENTIFY_PRINTER, Role::user, identify_printer},
  };
  return table;
}

}  // namespace quire
