#include "daemon/ipp/target.hpp"

#include <climits>

#include "core/base/text.hpp"

namespace quire {

namespace {

std::optional<Target> with_job(Target target, const std::string& text) {
  const auto number = parse_integer(text);
  if (!number || *number < 1 || *number > INT_MAX) return std::nullopt;
  target.job = JobId{static_cast<int>(*number)};
  return target;
}

std::optional<Target> cups_target(std::vector<std::string> parts) {
  // Windows adds this to the address of a printer that it was given by URL.
  if (parts.back() == ".printer") parts.pop_back();
  if (parts.size() > 2) return std::nullopt;
  if (parts.size() == 1) return Target{.cups = true, .whole_server = true};
  return parts[0] == "jobs" ? with_job({.cups = true}, parts[1]) : Target{.queue = parts[1], .cups = true};
}

}  // namespace

std::optional<Target> Target::parse(std::string_view path) {
  auto parts = split(path, '/');
  std::erase(parts, "");
  if (parts.empty()) return Target{.whole_server = true};
  if (parts[0] == "printers" || parts[0] == "classes" || parts[0] == "jobs") return cups_target(parts);
  Target target;
  const bool personal = parts.size() >= 3 && parts[1] == "personal";
  if (parts.size() < 2 || parts[0] != "ipp" || (!personal && parts[1] != "print")) return std::nullopt;
  if (personal) target.token = parts[2];
  parts.erase(parts.begin(), parts.begin() + (personal ? 3 : 2));
  if (!parts.empty()) target.queue = parts[0];
  if (parts.size() < 2) return target;
  return parts.size() == 2 ? with_job(target, parts[1]) : std::nullopt;
}

}  // namespace quire
