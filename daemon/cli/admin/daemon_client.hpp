#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include "conf/settings/settings.hpp"

namespace quire {

/// Posts to the running daemon over its control socket, and returns the body of the answer. Throws a Failure.
std::string post_to_daemon(const Settings& settings, std::string_view path, std::string_view type,
                           std::string_view body);

/// Gives the running daemon a command over its control socket, and returns the answer. Throws a Failure with
/// the daemon's sentence if that refuses.
nlohmann::ordered_json ask_daemon(const Settings& settings, const std::string& command,
                                  const nlohmann::ordered_json& arguments);

}  // namespace quire
