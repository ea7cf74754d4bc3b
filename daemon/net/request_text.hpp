#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

// The small notations inside a request's header. They are apart from Beast, which is slow to build for
// fuzzing.

struct RequestTarget {
  /// With its percent escapes decoded.
  std::string path;
  /// As sent, without the question mark.
  std::string query;
};

/// From a path or a whole URI, whose host is passed over.
RequestTarget parse_request_target(std::string_view target);

/// A name without a value is "true".
std::map<std::string, std::string> parse_query(std::string_view query);

/// From a Cookie header. Empty if it has no such cookie.
std::string cookie_value(std::string_view header, std::string_view name);

/// The parts of `path` that `pattern` has `*` for, if the rest is the same.
std::optional<std::vector<std::string>> match_path(std::string_view pattern, std::string_view path);

}  // namespace quire
