#include "daemon/net/request_text.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/net/http.hpp"

namespace quire {

RequestTarget parse_request_target(std::string_view target) {
  if (const auto scheme = target.find("://"); !target.starts_with('/') && scheme != std::string_view::npos)
    target.remove_prefix(std::min(target.find('/', scheme + 3), target.size()));
  const auto mark = target.find('?');
  return {percent_decode(target.substr(0, mark)),
          mark == std::string_view::npos ? "" : std::string(target.substr(mark + 1))};
}

std::map<std::string, std::string> parse_query(std::string_view query) {
  std::map<std::string, std::string> parameters;
  for (std::string pair : split(query, '&')) {
    if (pair.empty()) continue;
    std::replace(pair.begin(), pair.end(), '+', ' ');
    const auto equals = pair.find('=');
    parameters[percent_decode(pair.substr(0, equals))] =
        equals == std::string::npos ? "true" : percent_decode(pair.substr(equals + 1));
  }
  return parameters;
}

std::string cookie_value(std::string_view header, std::string_view name) {
  const std::string start = std::string(name) + "=";
  for (const std::string& each : split(header, ';')) {
    if (trim(each).starts_with(start)) return std::string(trim(each).substr(start.size()));
  }
  return "";
}

std::optional<std::vector<std::string>> match_path(std::string_view pattern, std::string_view path) {
  const auto wanted = split(pattern, '/');
  const auto given = split(path, '/');
  if (given.size() != wanted.size()) return std::nullopt;
  std::vector<std::string> names;
  for (std::size_t at = 0; at < given.size(); ++at) {
    if (wanted[at] == "*" ? given[at].empty() : given[at] != wanted[at]) return std::nullopt;
    if (wanted[at] == "*") names.push_back(given[at]);
  }
  return names;
}

}  // namespace quire
