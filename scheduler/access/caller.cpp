#include "scheduler/access/caller.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {

std::string without_domain(const std::string& name, const std::vector<std::string>& domains) {
  const auto slash = name.find('\\');
  const auto at = name.rfind('@');
  if (slash == std::string::npos && at == std::string::npos) return name;
  const std::string domain = slash != std::string::npos ? name.substr(0, slash) : name.substr(at + 1);
  const std::string user = slash != std::string::npos ? name.substr(slash + 1) : name.substr(0, at);
  const bool listed = std::any_of(domains.begin(), domains.end(), [&](const std::string& pattern) {
    return matches_pattern(pattern, domain);
  });
  return listed && !user.empty() ? user : name;
}

}  // namespace quire
