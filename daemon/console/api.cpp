#include <variant>

#include "core/url/request_url.hpp"
#include "daemon/console/routes.hpp"
#include "daemon/log/log.hpp"
#include "daemon/net/request_text.hpp"
#include "daemon/service/views.hpp"
#include "scheduler/access/access.hpp"

namespace quire {
namespace {

/// The least that a route takes. The print service goes on to judge each queue and job.
enum class Standing { visitor, named, signed_in, admin };
enum class Takes { json, document };

struct ApiRoute {
  std::string_view method;
  /// Under /api/v1/. `*` stands for one part.
  std::string_view path;
  Standing standing;
  std::variant<HttpResponse (*)(ApiCall&), Task<HttpResponse> (*)(ApiCall&)> answer;
  Takes takes = Takes::json;
};

constexpr std::array api_routes{
    ApiRoute{"GET", "session", Standing::visitor, get_session},
    ApiRoute{"POST", "session", Standing::visitor, post_session},
    ApiRoute{"POST", "session/end", Standing::visitor, post_sign_out},
    ApiRoute{"GET", "personal-url", Standing::signed_in, get_personal_url},
    ApiRoute{"POST", "personal-url", Standing::signed_in, post_personal_url},
    ApiRoute{"POST", "personal-url/revoke", Standing::signed_in, post_revoke_personal_url},
    ApiRoute{"GET", "queues", Standing::visitor, get_queues},
    ApiRoute{"GET", "queues/*", Standing::visitor, get_queue},
    ApiRoute{"GET", "queues/*/airprint.mobileconfig", Standing::visitor, get_airprint_profile},
    ApiRoute{"POST", "queues/*/pause", Standing::admin, post_pause},
    ApiRoute{"POST", "queues/*/resume", Standing::admin, post_resume},
    ApiRoute{"POST", "queues/*/sample", Standing::admin, post_sample},
    ApiRoute{"GET", "jobs", Standing::visitor, get_jobs},
    ApiRoute{"POST", "jobs", Standing::named, post_job, Takes::document},
    ApiRoute{"GET", "jobs/*", Standing::visitor, get_job},
    ApiRoute{"POST", "jobs/*/cancel", Standing::named, post_cancel},
    ApiRoute{"POST", "jobs/*/hold", Standing::named, post_hold},
    // A job's password is enough to release it.
    ApiRoute{"POST", "jobs/*/release", Standing::visitor, post_release},
    ApiRoute{"POST", "previews", Standing::named, post_preview, Takes::document},
    ApiRoute{"GET", "previews/*", Standing::named, get_preview},
    ApiRoute{"GET", "previews/*/*", Standing::named, get_preview_part},
    ApiRoute{"POST", "previews/*/discard", Standing::named, post_discard},
    ApiRoute{"GET", "trace/*", Standing::admin, get_trace},
    ApiRoute{"GET", "audit", Standing::admin, get_audit},
    ApiRoute{"GET", "audit.csv", Standing::admin, get_audit_csv},
    ApiRoute{"GET", "usage", Standing::admin, get_usage},
    ApiRoute{"GET", "usage.csv", Standing::admin, get_usage_csv},
    ApiRoute{"GET", "balance", Standing::named, get_balance},
    ApiRoute{"POST", "grants", Standing::admin, post_grant},
    ApiRoute{"GET", "pin", Standing::signed_in, get_pin},
    ApiRoute{"POST", "pin", Standing::signed_in, post_pin},
    ApiRoute{"GET", "stations/*", Standing::visitor, get_station},
    ApiRoute{"GET", "stations/*/sheet.pdf", Standing::admin, get_release_sheet},
    ApiRoute{"POST", "stations/*/visit", Standing::visitor, post_visit},
    ApiRoute{"POST", "stations/*/visit/end", Standing::visitor, post_end_visit},
    // These three take a visit in place of a sign-in, and refuse a caller who has neither.
    ApiRoute{"GET", "stations/*/jobs", Standing::visitor, get_waiting},
    ApiRoute{"GET", "stations/*/jobs/*", Standing::visitor, get_released_here},
    ApiRoute{"POST", "stations/*/jobs/*/release", Standing::visitor, post_release_here},
    ApiRoute{"GET", "policy", Standing::admin, get_policy},
};

const ApiRoute& find_api_route(ApiCall& call) {
  for (const ApiRoute& route : api_routes) {
    if (route.method != call.http.method) continue;
    auto names = match_path("/api/v1/" + std::string(route.path), call.http.path);
    if (!names) continue;
    call.names = std::move(*names);
    return route;
  }
  throw HttpError(404, "The API has no such route, or none with that method.");
}

void demand_standing(const Caller& caller, Standing standing) {
  if (standing == Standing::admin) enforce(check_admin(caller));
  if (standing == Standing::signed_in && !caller.signed_in())
    throw Refusal(Denial::needs_sign_in, "Sign in with a password first.");
  if (standing == Standing::named && caller.name.empty())
    throw Refusal(Denial::needs_sign_in, "Sign in, or give your name, first.");
}

Task<HttpResponse> perform_api_call(ApiCall& call) {
  constexpr std::size_t most_argument_bytes = 4 << 10;
  const ApiRoute& route = find_api_route(call);
  call.query = parse_query(call.http.query);
  if (route.takes == Takes::json) {
    const std::string body = co_await call.http.body->read_all(most_argument_bytes);
    if (!body.empty()) call.arguments = Json::parse(body, nullptr, false);
    if (!call.arguments.is_object()) throw HttpError(400, "The body is not a JSON object.");
  }
  co_await identify_caller(call);
  demand_standing(call.caller, route.standing);
  if (route.answer.index() == 0) co_return std::get<0>(route.answer)(call);
  co_return co_await std::get<1>(route.answer)(call);
}

HttpResponse api_error(const HttpRequest& request, unsigned status, const std::string& sentence) {
  HttpResponse response = json_response({{"error", sentence}}, status);
  response.headers = text_response(status, "").headers;
  // Asked for Basic, a browser would show its own dialog, and keep the password through any sign-out.
  if (status == 401 && request.header("user-agent").starts_with("Mozilla/"))
    response.headers = {{"WWW-Authenticate", R"(Session realm="Quire")"}};
  return response;
}

}  // namespace

Task<HttpResponse> answer_api(Console& console, HttpRequest& request) {
  ApiCall call{console, request};
  HttpResponse response;
  bool readable = true;
  try {
    response = co_await perform_api_call(call);
  } catch (const Refusal& refusal) {
    response = api_error(request, http_status(refusal.denial()), refusal.what());
  } catch (const HttpError& error) {
    response = api_error(request, error.status(), error.what());
    readable = false;
  } catch (const Json::type_error&) {
    response = api_error(request, 400, "A member of the body has the wrong type.");
  } catch (const Failure& failure) {
    log(Level::error, failure.what());
    response = api_error(request, 500, "The server could not do it. Its log says why.");
  }
  // A browser reads no answer until it has sent everything, and so could not say why it was refused.
  if (readable && response.status != 413 && !request.headers.contains("expect"))
    co_await request.body->skip(console.service.settings()->server.limits.document_size);
  if (response.type == "application/json")
    response.body = translate_view(std::move(response.body), language_for(console, request));
  add_browser_headers(response);
  co_return response;
}

}  // namespace quire
