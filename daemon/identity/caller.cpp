#include "daemon/identity/caller.hpp"

#include <algorithm>

#include "conf/base/text.hpp"

namespace quire {

unsigned http_status(Denial denial) {
  switch (denial) {
    case Denial::bad_request:
    case Denial::unsupported:
    case Denial::bad_compression:
      return 400;
    case Denial::needs_sign_in:
      return 401;
    case Denial::forbidden:
      return 403;
    case Denial::not_found:
      return 404;
    case Denial::not_possible:
    case Denial::canceled:
      return 409;
    case Denial::too_large:
    case Denial::too_many_documents:
      return 413;
    case Denial::needs_tls:
      return 426;
    case Denial::throttled:
      return 429;
    case Denial::too_many_jobs:
    case Denial::no_space:
      break;
  }
  return 503;
}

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
