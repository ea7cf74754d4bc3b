#include "daemon/service/rights.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {

bool owns(const Caller& caller, const Job& job) {
  if (job.facts.identity == Identity::verified) return caller.proof && caller.name == job.facts.user;
  return ascii_lower(caller.name) == ascii_lower(job.facts.user);
}

bool controls(const Caller& caller, const Job& job) {
  return caller.admin || owns(caller, job);
}

bool satisfies(const Caller& caller, const QueueAccess& access) {
  return access.proofs.empty() || (caller.proof && access.accepts(*caller.proof)) ||
         (caller.signed_in() && access.accepts(Proof::release));
}

void demand_admin(const Caller& caller) {
  if (caller.admin) return;
  throw Refusal(caller.proof ? Denial::forbidden : Denial::needs_sign_in,
                "Only an administrator may do that.");
}

void demand_control(const Caller& caller, const Job& job) {
  if (controls(caller, job)) return;
  const bool could_prove = !caller.proof && job.facts.identity == Identity::verified;
  throw Refusal(could_prove ? Denial::needs_sign_in : Denial::forbidden,
                fmt::format("Only its owner or an administrator may change job {}.", job.number()));
}

void demand_transport(const Caller& caller, const Queue& queue) {
  if (queue.access.require_tls && !caller.confidential)
    throw Refusal(Denial::needs_tls, fmt::format("The queue {} needs TLS. Use ipps or https.", queue.name));
}

void demand_membership(const Caller& caller, const Queue& queue) {
  const QueueAccess& access = queue.access;
  if (access.users.empty() && access.groups.empty()) return;
  const auto named = [&](const std::string& user) { return ascii_lower(user) == ascii_lower(caller.name); };
  if (std::any_of(access.users.begin(), access.users.end(), named) ||
      std::find_first_of(caller.groups.begin(), caller.groups.end(), access.groups.begin(),
                         access.groups.end()) != caller.groups.end()) {
    return;
  }
  throw Refusal(Denial::forbidden, fmt::format("{} may not print to {}.", caller.name, queue.name));
}

void demand_right_to_print(const Caller& caller, const Queue& queue) {
  demand_transport(caller, queue);
  const QueueAccess& access = queue.access;
  if (satisfies(caller, access)) return demand_membership(caller, queue);
  // Whoever releases the job is checked then.
  if (access.accepts(Proof::release)) return;
  if (access.accepts(Proof::password))
    throw Refusal(Denial::needs_sign_in, fmt::format("Sign in to print to {}.", queue.name));
  throw Refusal(Denial::forbidden, fmt::format("Use your personal URL to print to {}.", queue.name));
}

}  // namespace quire
