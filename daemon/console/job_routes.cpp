#include <limits>

#include "core/base/text.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/service/views.hpp"
#include "scheduler/access/access.hpp"

namespace quire {
namespace {

bool has_password(const Job& job) {
  return job.lock() != nullptr && !job.lock()->password.empty();
}

Json console_job_view(ApiCall& call, const Job& job) {
  Json view = job_view(call.console.service, call.caller, job);
  view["mine"] = owns(call.caller, job);
  view["controlled"] = call.console.service.allows(call.caller, JobAction::change, job);
  view["locked"] = job.lock() != nullptr;
  view["has_password"] = has_password(job);
  return view;
}

/// As over IPP, nothing of a job is told over a connection that its queue does not take.
JobId named_job(ApiCall& call) {
  const auto number = parse_integer(call.names[0]);
  if (!number || *number < 1 || *number > std::numeric_limits<int>::max())
    throw Refusal(Denial::not_found, "A job is named by its number.");
  const Job& job = call.console.service.job(JobId{static_cast<int>(*number)});
  call.console.service.authorize(call.caller, JobAction::list, job);
  return job.id();
}

}  // namespace

HttpResponse get_jobs(ApiCall& call) {
  PrintService& service = call.console.service;
  const std::string which = call.take("which");
  const std::string queue = call.take("queue");
  const bool mine = call.take_flag("mine");
  const std::int64_t offset = call.take_number("offset", 0, std::numeric_limits<int>::max());
  const std::int64_t limit = call.take_number("limit", 100, 1000);
  call.refuse_other_parameters();
  if (!which.empty() && which != "all" && which != "unfinished" && which != "finished")
    throw Refusal(Denial::bad_request, R"("which" is one of all, unfinished, finished.)");
  Json jobs = Json::array();
  std::int64_t total = 0;
  for (const bool finished : {false, true}) {
    if (which == (finished ? "unfinished" : "finished")) continue;
    for (const Job* job : service.jobs(queue.empty() ? "" : service.queue(queue).name, finished)) {
      if (mine && !owns(call.caller, *job)) continue;
      if (!service.allows(call.caller, JobAction::list, *job)) continue;
      if (total++ >= offset && std::ssize(jobs) < limit) jobs.push_back(console_job_view(call, *job));
    }
  }
  return json_response({{"jobs", jobs}, {"total", total}});
}

HttpResponse get_job(ApiCall& call) {
  return json_response(console_job_view(call, call.console.service.job(named_job(call))));
}

VettedRequest vet_upload(ApiCall& call, QueueAction action) {
  if (ascii_lower(call.http.header("content-type")).starts_with("multipart/"))
    throw Refusal(Denial::bad_request, "Send the document itself as the body, and not a form.");
  if (call.http.length == 0U) throw Refusal(Denial::bad_request, "The document is empty.");
  JobRequest request{.queue = call.take("queue"),
                     .title = call.take("title"),
                     .hold = call.take_flag("hold") ? std::optional(Hold{}) : std::nullopt,
                     .size = call.http.length.value_or(0)};
  request.attributes = call.query;
  Resolution resolution = call.console.service.vet(call.caller, request, action);
  std::vector<std::string> warnings;
  for (const Unsupported& each : resolution.objections()) {
    // No print dialog stands between here and the caller, so an unknown name is a slip.
    if (each.objection != Objection::substituted) throw Refusal(Denial::unsupported, each.sentence);
    warnings.push_back(each.sentence);
  }
  return {std::move(request), std::move(resolution), std::move(warnings)};
}

Task<HttpResponse> post_job(ApiCall& call) {
  const VettedRequest vetted = vet_upload(call, QueueAction::submit);
  const Job job =
      co_await call.console.service.submit(call.caller, vetted.request, vetted.resolution, *call.http.body);
  Json view = console_job_view(call, job);
  view["warnings"] = vetted.warnings;
  co_return json_response(view, 201);
}

Task<HttpResponse> post_cancel(ApiCall& call) {
  std::vector<JobId> ids{named_job(call)};
  const Job job = co_await call.console.service.cancel(call.caller, std::move(ids));
  co_return json_response(console_job_view(call, job));
}

Task<HttpResponse> post_hold(ApiCall& call) {
  const Job job = co_await call.console.service.hold(call.caller, named_job(call), std::nullopt);
  co_return json_response(console_job_view(call, job));
}

Task<HttpResponse> post_release(ApiCall& call) {
  const std::string password = call.arguments.value("password", "");
  const JobId id = named_job(call);
  Caller caller = call.caller;
  if (caller.name.empty()) {
    if (password.empty() || !has_password(call.console.service.job(id)))
      throw Refusal(Denial::needs_sign_in, "Sign in, or give the job's password, to release it.");
    caller.name = "anonymous";
  }
  const ReleaseRequest request{password, call.arguments.value("at", ""),
                               call.arguments.value("anyway", false)};
  const Job job = co_await call.console.service.release(caller, id, request);
  co_return json_response(console_job_view(call, job));
}

}  // namespace quire
