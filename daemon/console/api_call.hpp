#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "daemon/console/console.hpp"

namespace quire {

using Json = nlohmann::ordered_json;

/// One request to the API.
struct ApiCall {
  Console& console;
  HttpRequest& http;
  /// The parts of the path that the route has `*` for.
  std::vector<std::string> names;
  std::map<std::string, std::string> query;
  /// The body, where the route takes JSON.
  Json arguments = Json::object();
  /// A mere visitor has no name, and so owns no job.
  Caller caller;
  std::optional<Session> session;

  /// Removes a parameter from `query`, and returns it. Empty if there is none.
  std::string take(const std::string& name);
  // These throw a Refusal for any other value.
  bool take_flag(const std::string& name);
  std::int64_t take_number(const std::string& name, std::int64_t otherwise, std::int64_t most);
  /// Throws a Refusal if a parameter has not been taken, so that a mistyped filter does not pass everything.
  void refuse_other_parameters() const;

  /// Whose previews are this caller's. A claimed name will not do, since anyone can claim it.
  [[nodiscard]] std::string preview_owner() const;
};

HttpResponse json_response(const Json& value, unsigned status = 200);
/// The content security policy and its like.
void add_browser_headers(HttpResponse& response);

}  // namespace quire
