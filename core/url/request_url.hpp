#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

// These functions read the URLs in an HTTP or IPP request. Clients often leave characters unescaped, so any
// byte is accepted in a path or a query, and a "%" that starts no escape stands for itself.

struct RequestTarget {
  /// The path's percent escapes have been decoded.
  std::string path;
  /// The query is still encoded, and has no leading question mark.
  std::string query;
};

/// Parses a path or a whole URI. The scheme and the host of a whole URI are ignored, even if malformed.
RequestTarget parse_request_target(std::string_view target);

/// Decodes a query's parameters. A name without a value gets the value "true".
std::map<std::string, std::string> parse_query(std::string_view query);

struct HostAndPort {
  /// The host is in lower case. An IPv6 address has no brackets here, and its zone follows a "%".
  std::string host;
  std::optional<int> port;
  bool bracketed = false;

  bool operator==(const HostAndPort&) const = default;
};

/// Parses a Host header, or returns nothing if its port is malformed. The caller has to check the host.
std::optional<HostAndPort> parse_host_header(std::string_view header);

/// Returns whether an Origin header names a web page that was loaded from the server in the Host header.
bool origin_matches_host(std::string_view origin, std::string_view host_header);

}  // namespace quire
