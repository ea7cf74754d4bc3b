#include "daemon/ipp/target.hpp"

#include <climits>

#include "core/base/text.hpp"

namespace quire {

std::optional<Target> Target::parse(std::string_view path) {
  auto parts = split(path, '/');
  std::erase(parts, "");
  Target target;
  if (parts.empty()) return target;
  const bool personal = parts.size() >= 3 && parts[1] == "personal";
  if (parts.size() < 2 || parts[0] != "ipp" || (!personal && parts[1] != "print")) return std::nullopt;
  if (personal) target.token = parts[2];
  parts.erase(parts.begin(), parts.begin() + (personal ? 3 : 2));
  if (!parts.empty()) target.queue = parts[0];
  if (parts.size() < 2) return target;
  const auto number = parse_integer(parts[1]);
  if (parts.size() > 2 || !number || *number < 1 || *number > INT_MAX) return std::nullopt;
  target.job = JobId{static_cast<int>(*number)};
  return target;
}

}  // namespace quire
