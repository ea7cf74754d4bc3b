#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

// These parsers are kept apart from Beast, which is slow to build for fuzzing.

/// Returns the value of a cookie in a Cookie header, or an empty string if there is no such cookie.
std::string cookie_value(std::string_view header, std::string_view name);

/// Returns the segments of `path` that stand where `pattern` has `*`, or nothing if the path does not match.
std::optional<std::vector<std::string>> match_path(std::string_view pattern, std::string_view path);

}  // namespace quire
