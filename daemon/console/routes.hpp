#pragma once

#include "daemon/console/api_call.hpp"
#include "scheduler/audit/report.hpp"

namespace quire {

// The API's routes, as docs/api.md lists them. The table in api.cpp says who may call each.

// sign_in.cpp
/// Sets the call's `caller` and `session`, and turns down a change that another site has asked for.
Task<> identify_caller(ApiCall& call);
HttpResponse get_session(ApiCall& call);
Task<HttpResponse> post_session(ApiCall& call);
HttpResponse post_sign_out(ApiCall& call);

// personal_url_routes.cpp
HttpResponse get_personal_url(ApiCall& call);
Task<HttpResponse> post_personal_url(ApiCall& call);
Task<HttpResponse> post_revoke_personal_url(ApiCall& call);

// queue_routes.cpp
HttpResponse get_queues(ApiCall& call);
HttpResponse get_queue(ApiCall& call);
Task<HttpResponse> post_pause(ApiCall& call);
Task<HttpResponse> post_resume(ApiCall& call);
Json access_view(const QueueAccess& access);

// airprint_profile.cpp
HttpResponse get_airprint_profile(ApiCall& call);

// job_routes.cpp
HttpResponse get_jobs(ApiCall& call);
HttpResponse get_job(ApiCall& call);
Task<HttpResponse> post_job(ApiCall& call);
Task<HttpResponse> post_cancel(ApiCall& call);
Task<HttpResponse> post_hold(ApiCall& call);
Task<HttpResponse> post_release(ApiCall& call);

struct VettedRequest {
  JobRequest request;
  Resolution resolution;
  /// What was asked for and will be passed over.
  std::vector<std::string> warnings;
};

/// The job that the query describes. Throws a Refusal unless the caller may do that with it.
VettedRequest vet_upload(ApiCall& call, QueueAction action);

// preview_routes.cpp
Task<HttpResponse> post_preview(ApiCall& call);
HttpResponse post_sample(ApiCall& call);
HttpResponse get_preview(ApiCall& call);
Task<HttpResponse> get_preview_part(ApiCall& call);
HttpResponse post_discard(ApiCall& call);

// audit_routes.cpp
Task<HttpResponse> get_trace(ApiCall& call);
Task<HttpResponse> get_audit(ApiCall& call);
Task<HttpResponse> get_audit_csv(ApiCall& call);
/// Takes the filter from what is left of the query.
AuditFilter take_audit_filter(ApiCall& call);
/// Runs `search` on the state folder, on another thread. Only a few searches run at a time.
Task<> search_off_thread(Console& console, std::function<void(const std::filesystem::path&)> search);

// usage_routes.cpp
Task<HttpResponse> get_usage(ApiCall& call);
Task<HttpResponse> get_usage_csv(ApiCall& call);
Task<HttpResponse> get_balance(ApiCall& call);
Task<HttpResponse> post_grant(ApiCall& call);

// release_routes.cpp
HttpResponse get_station(ApiCall& call);
Task<HttpResponse> post_visit(ApiCall& call);
HttpResponse post_end_visit(ApiCall& call);
HttpResponse get_waiting(ApiCall& call);
Task<HttpResponse> post_release_here(ApiCall& call);
HttpResponse get_released_here(ApiCall& call);
HttpResponse get_release_sheet(ApiCall& call);
HttpResponse get_pin(ApiCall& call);
Task<HttpResponse> post_pin(ApiCall& call);

// policy_routes.cpp
HttpResponse get_policy(ApiCall& call);

}  // namespace quire
