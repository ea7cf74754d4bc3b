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

HttpResponse post_personal_url(ApiCall& call) {
  const std::string token = call.console.gate.accounts().issue_token(call.caller.name);
  log(Level::info, fmt::format("{} has a new personal URL.", call.caller.name));
  Json urls = Json::object();
  for (const Queue& queue : call.console.service.settings()->queues)
    urls[queue.name] = "ipps://" + call.http.authority + personal_path(token, queue.name);
  return json_response({{"created", iso_time(current_time())}, {"urls", urls}}, 201);
}

HttpResponse post_revoke_personal_url(ApiCall& call) {
  if (call.console.gate.accounts().revoke_token(call.caller.name))
    log(Level::info, fmt::format("{} has revoked their personal URL.", call.caller.name));
  return get_personal_url(call);
}

}  // namespace quire
