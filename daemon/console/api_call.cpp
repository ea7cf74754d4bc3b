#include "daemon/console/api_call.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"

namespace quire {

std::string ApiCall::take(const std::string& name) {
  auto node = query.extract(name);
  return node ? std::move(node.mapped()) : "";
}

bool ApiCall::take_flag(const std::string& name) {
  const std::string value = ascii_lower(take(name));
  if (!value.empty() && value != "true" && value != "false")
    throw Refusal(Denial::bad_request, fmt::format("\"{}\" is either true or false.", name));
  return value == "true";
}

std::int64_t ApiCall::take_number(const std::string& name, std::int64_t otherwise, std::int64_t most) {
  const std::string text = take(name);
  const auto number = text.empty() ? otherwise : parse_integer(text);
  if (!number || *number < 0 || *number > most)
    throw Refusal(Denial::bad_request, fmt::format("\"{}\" is a number from 0 to {}.", name, most));
  return *number;
}

void ApiCall::refuse_other_parameters() const {
  if (query.empty()) return;
  throw Refusal(Denial::bad_request,
                fmt::format("There is no parameter \"{}\" here.", clean_text(query.begin()->first, 80)));
}

std::string ApiCall::preview_owner() const {
  if (session) return "session " + session->id;
  return caller.signed_in() ? "user " + caller.name : "";
}

HttpResponse json_response(const Json& value, unsigned status) {
  return {status, "application/json", value.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n"};
}

}  // namespace quire
