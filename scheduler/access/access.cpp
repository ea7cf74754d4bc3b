#include "scheduler/access/access.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"

namespace quire {
namespace {

/// Whether the caller's name is verified in a way that the queue takes.
bool has_accepted_proof(const Caller& caller, const QueueAccess& access) {
  return access.proofs.empty() || (caller.proof && access.accepts(*caller.proof)) ||
         (caller.signed_in() && access.accepts(Proof::release));
}

std::optional<Refusal> check_transport(const Caller& caller, bool require_tls, const std::string& queue) {
  if (!require_tls || caller.confidential) return std::nullopt;
  return Refusal(Denial::needs_tls, fmt::format("The queue {} needs TLS. Use ipps or https.", queue));
}

std::optional<Refusal> check_membership(const Caller& caller, const Queue& queue) {
  const QueueAccess& access = queue.access;
  const auto named = [&](const std::string& user) { return ascii_lower(user) == ascii_lower(caller.name); };
  const bool in_group = std::find_first_of(caller.groups.begin(), caller.groups.end(), access.groups.begin(),
                                           access.groups.end()) != caller.groups.end();
  if ((access.users.empty() && access.groups.empty()) || in_group ||
      std::any_of(access.users.begin(), access.users.end(), named)) {
    return std::nullopt;
  }
  return Refusal(Denial::forbidden, fmt::format("{} may not print to {}.", caller.name, queue.name));
}

std::optional<Refusal> check_submission(const Caller& caller, const Queue& queue) {
  const QueueAccess& access = queue.access;
  if (has_accepted_proof(caller, access)) return check_membership(caller, queue);
  // Whoever releases the job is checked then.
  if (access.accepts(Proof::release)) return std::nullopt;
  if (access.accepts(Proof::password))
    return Refusal(Denial::needs_sign_in, fmt::format("Sign in to print to {}.", queue.name));
  return Refusal(Denial::forbidden, fmt::format("Use your personal URL to print to {}.", queue.name));
}

/// A preview shows what the paper would, so it takes all that getting the paper takes.
std::optional<Refusal> check_preview(const Caller& caller, const Queue& queue) {
  if (auto refusal = check_submission(caller, queue)) return refusal;
  if (!queue_lock(caller, queue.access) || caller.signed_in()) return std::nullopt;
  return Refusal(Denial::needs_sign_in, fmt::format("Sign in to preview on {}.", queue.name));
}

std::optional<Refusal> check_control(const Caller& caller, const Job& job) {
  if (caller.admin || owns(caller, job)) return std::nullopt;
  const bool could_prove = !caller.proof && job.facts.identity == Identity::verified;
  return Refusal(could_prove ? Denial::needs_sign_in : Denial::forbidden,
                 fmt::format("Only its owner or an administrator may change job {}.", job.number()));
}

std::optional<Refusal> check_release(const Caller& caller, const Job& job, bool by_password,
                                     const Queue* current) {
  if (job.holds() != nullptr && job.holds()->approval) {
    if (caller.admin) return std::nullopt;
    return Refusal(
        Denial::forbidden,
        fmt::format("A rule holds job {}, and only an administrator may release it.", job.number()));
  }
  const Lock* lock = job.lock();
  if (lock == nullptr && job.placement && job.placement->by_person && job.is<state::Queued>() &&
      !caller.signed_in())
    return Refusal(Denial::needs_sign_in, "Sign in to release this job.");
  if (lock == nullptr) return check_control(caller, job);
  if (!caller.signed_in() && (lock->needs_name || !by_password)) {
    return Refusal(Denial::needs_sign_in, lock->needs_name || lock->password.empty()
                                              ? "Sign in to release this job."
                                              : "Give the job's password, or sign in, to release it.");
  }
  if (auto refusal = by_password ? std::nullopt : check_control(caller, job)) return refusal;
  if (!lock->needs_name) return std::nullopt;
  if (auto refusal = check_membership(caller, job.policy->queue)) return refusal;
  return current != nullptr ? check_membership(caller, *current) : std::nullopt;
}

}  // namespace

std::optional<Refusal> check_access(const Caller& caller, QueueAction action, const Queue& queue) {
  if (auto refusal = check_transport(caller, queue.access.require_tls, queue.name)) return refusal;
  switch (action) {
    case QueueAction::submit:
      return check_submission(caller, queue);
    case QueueAction::preview:
      return check_preview(caller, queue);
    case QueueAction::administer:
      return check_admin(caller);
    case QueueAction::list_jobs:
      break;
  }
  return std::nullopt;
}

std::optional<Refusal> check_access(const Caller& caller, JobAction action, const Job& job,
                                    const Queue* current) {
  const bool require_tls = job.require_tls || (current != nullptr && current->access.require_tls);
  if (auto refusal = check_transport(caller, require_tls, job.facts.queue)) return refusal;
  switch (action) {
    case JobAction::read_details:
    case JobAction::change:
      return check_control(caller, job);
    case JobAction::add_document:
      // What goes out under a name comes from its owner, and not even from an administrator.
      if (!caller.admin || owns(caller, job)) return check_control(caller, job);
      return Refusal(Denial::forbidden, "Only its owner may add a document to a job.");
    case JobAction::release:
    case JobAction::release_with_password:
      return check_release(caller, job, action == JobAction::release_with_password, current);
    case JobAction::list:
      break;
  }
  return std::nullopt;
}

std::optional<Refusal> check_admin(const Caller& caller) {
  if (caller.admin) return std::nullopt;
  return Refusal(caller.proof ? Denial::forbidden : Denial::needs_sign_in,
                 "Only an administrator may do that.");
}

void enforce(const std::optional<Refusal>& refusal) {
  if (refusal) throw Refusal(*refusal);
}

bool owns(const Caller& caller, const Job& job) {
  if (job.facts.identity == Identity::verified) return caller.proof && caller.name == job.facts.user;
  return ascii_lower(caller.name) == ascii_lower(job.facts.user);
}

Caller sender_of(const Job& job) {
  return {.name = job.facts.user,
          .proof = job.sender.proof,
          .groups = job.sender.groups,
          .host = job.facts.host,
          .confidential = job.sender.confidential};
}

std::optional<Lock> queue_lock(const Caller& caller, const QueueAccess& access) {
  const bool needs_name = !has_accepted_proof(caller, access);
  if (!needs_name && !access.secure_release) return std::nullopt;
  return Lock{.needs_name = needs_name};
}

bool release_gives_name(const Caller& caller, const Job& job) {
  return job.lock() != nullptr && (job.lock()->needs_name || (caller.signed_in() && owns(caller, job)));
}

}  // namespace quire
