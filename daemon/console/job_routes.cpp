#include <limits>

#include "core/base/text.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/service/rights.hpp"
#include "daemon/service/views.hpp"

namespace quire {
namespace {

Json console_job_view(ApiCall& call, const Job& job) {
  Json view = job_view(call.console.service, call.caller, job);
  view["mine"] = owns(call.caller, job);
  view["controlled"] = controls(call.caller, job);
  view["locked"] = job.locked;
  view["has_password"] = !job.password.empty();
  return view;
}

/// As over IPP, nothing of a job is told over a connection that its queue does not take.
JobId named_job(ApiCall& call) {
  const auto number = parse_integer(call.names[0]);
  if (!number || *number < 1 || *number > std::numeric_limits<int>::max())
    throw Refusal(Denial::not_found, "A job is named by its number.");
  const Job& job = call.console.service.job(JobId{static_cast<int>(*number)});
  if (const Queue* queue = call.console.service.settings()->find_queue(job.facts.queue))
    demand_transport(call.caller, *queue);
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
      const Queue* its_queue = service.settings()->find_queue(job->facts.queue);
      if (its_queue != nullptr && its_queue->access.require_tls && !call.caller.confidential) continue;
      if (total++ >= offset && std::ssize(jobs) < limit) jobs.push_back(console_job_view(call, *job));
    }
  }
  return json_response({{"jobs", jobs}, {"total", total}});
}

HttpResponse get_job(ApiCall& call) {
  return json_response(console_job_view(call, call.console.service.job(named_job(call))));
}

VettedRequest vet_upload(ApiCall& call) {
  if (ascii_lower(call.http.header("content-type")).starts_with("multipart/"))
    throw Refusal(Denial::bad_request, "Send the document itself as the body, and not a form.");
  if (call.http.length == 0U) throw Refusal(Denial::bad_request, "The document is empty.");
  JobRequest request{.queue = call.take("queue"),
                     .title = call.take("title"),
                     .held = call.take_flag("hold"),
                     .size = call.http.length.value_or(0)};
  request.attributes = call.query;
  Resolution resolution = call.console.service.vet(call.caller, request);
  std::vector<std::string> warnings;
  for (const Unsupported& each : resolution.unsupported) {
    // No print dialog stands between here and the caller, so an unknown name is a slip.
    if (each.objection != Objection::substituted) throw Refusal(Denial::unsupported, each.sentence);
    warnings.push_back(each.sentence);
  }
  return {std::move(request), std::move(resolution.ticket), std::move(warnings)};
}

Task<HttpResponse> post_job(ApiCall& call) {
  PrintService& service = call.console.service;
  const VettedRequest vetted = vet_upload(call);
  const JobId id = service.create(call.caller, vetted.request, Durability::written);
  co_await service.receive(call.caller, id, *call.http.body, true);
  Json view = console_job_view(call, service.job(id));
  view["warnings"] = vetted.warnings;
  co_return json_response(view, 201);
}

HttpResponse post_cancel(ApiCall& call) {
  call.console.service.cancel(call.caller, named_job(call));
  return get_job(call);
}

HttpResponse post_hold(ApiCall& call) {
  call.console.service.hold(call.caller, named_job(call), std::nullopt);
  return get_job(call);
}

HttpResponse post_release(ApiCall& call) {
  const std::string password = call.arguments.value("password", "");
  Caller caller = call.caller;
  if (caller.name.empty()) {
    const JobId id = named_job(call);
    if (password.empty() || call.console.service.job(id).password.empty())
      throw Refusal(Denial::needs_sign_in, "Sign in, or give the job's password, to release it.");
    caller.name = "anonymous";
  }
  call.console.service.release(caller, named_job(call), password);
  return get_job(call);
}

}  // namespace quire
