#include "daemon/console/routes.hpp"
#include "daemon/service/quota_answers.hpp"
#include "scheduler/audit/usage_report.hpp"

namespace quire {
namespace {

Task<UsageReport> usage_asked_for(ApiCall& call) {
  const AuditFilter filter = take_audit_filter(call);
  UsageReport report;
  co_await search_off_thread(call.console, [&](const std::filesystem::path& state_dir) {
    report = report_usage(state_dir, filter);
  });
  co_return report;
}

}  // namespace

Task<HttpResponse> get_usage(ApiCall& call) {
  const UsageReport report = co_await usage_asked_for(call);
  co_return json_response(usage_json(report, call.console.service.settings()->server.currency));
}

Task<HttpResponse> get_usage_csv(ApiCall& call) {
  const UsageReport report = co_await usage_asked_for(call);
  HttpResponse response{200, "text/csv; charset=utf-8", usage_csv(report)};
  response.headers.emplace_back("Content-Disposition", R"(attachment; filename="usage.csv")");
  co_return response;
}

Task<HttpResponse> get_balance(ApiCall& call) {
  const std::string name = call.take("user");
  call.refuse_other_parameters();
  const Json view =
      co_await balance_answer(call.console.service, call.console.gate, call.http.peer, call.caller, name);
  co_return json_response(view);
}

Task<HttpResponse> post_grant(ApiCall& call) {
  const Json view = co_await grant_answer(call.console.service, call.console.gate, call.http.peer,
                                          call.caller, call.arguments);
  co_return json_response(view);
}

}  // namespace quire
