#include <fmt/core.h>

#include "core/base/text.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/log/log.hpp"

namespace quire {

HttpResponse get_personal_url(ApiCall& call) {
  Json created;
  for (const PersonalUrl& url : call.console.gate.accounts().personal_urls()) {
    if (ascii_lower(url.user) == ascii_lower(call.caller.name))
      created = iso_time(Time(std::chrono::seconds(url.created)));
  }
  return json_response({{"created", created}});
}

Task<HttpResponse> post_personal_url(ApiCall& call) {
  const std::string token = co_await call.console.gate.issue_token(call.caller.name);
  log(Level::info, fmt::format("{} has a new personal URL.", call.caller.name));
  Json urls = Json::object();
  for (const Queue& queue : call.console.service.settings()->queues)
    urls[queue.name] = "ipps://" + call.http.authority + personal_path(token, queue.name);
  const Json issued{{"created", iso_time(current_time())}, {"urls", urls}};
  co_return json_response(issued, 201);
}

Task<HttpResponse> post_revoke_personal_url(ApiCall& call) {
  const bool revoked = co_await call.console.gate.revoke_token(call.caller.name);
  if (revoked) log(Level::info, fmt::format("{} has revoked their personal URL.", call.caller.name));
  co_return get_personal_url(call);
}

}  // namespace quire
