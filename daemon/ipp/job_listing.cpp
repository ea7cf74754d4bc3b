// The operations that list jobs.

#include <algorithm>
#include <climits>

#include "core/base/text.hpp"
#include "daemon/ipp/description.hpp"
#include "daemon/ipp/operations.hpp"

namespace quire {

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
  const int first_id = call.integer("first-job-id").value_or(0);
  const bool only_mine = call.flag("my-jobs").value_or(false);
  // "completed" takes in all three ends.
  const auto only_state = which == "completed" ? std::nullopt : from_keyword<JobState>(which);
  const Selection selection(call.request.find("requested-attributes"), {"job-id", "job-uri"});
  for (const bool finished : {false, true}) {
    if (which == (finished ? "not-completed" : "completed")) continue;
    for (const Job* job : call.service.jobs(call.scope(), finished)) {
      if (job->number() < first_id) continue;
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

}  // namespace quire
