#include "daemon/net/request_text.hpp"

#include "core/base/text.hpp"

namespace quire {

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
