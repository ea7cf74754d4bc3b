// Who may do what. IPP, the API, previews and the control socket all ask here, and nowhere else.

#pragma once

#include <optional>
#include "scheduler/access/caller.hpp"
#include "scheduler/access/refusal.hpp"
#include "scheduler/jobs/job.hpp"

namespace quire {

enum class QueueAction {
  /// Asking about the queue's jobs.
  list_jobs,
  /// Submitting a job, which may then be locked until someone with a right to the queue releases it.
  submit,
  /// Seeing the queue's sheets on a screen, with the files that it inserts.
  preview,
  /// Pausing it, or changing what it logs or which certificate it trusts.
  administer,
};

enum class JobAction {
  /// Seeing that the job exists, with its user's name and its state.
  list,
  /// Seeing its title, where it came from and why it failed.
  read_details,
  add_document,
  /// Cancelling, holding or closing it.
  change,
  release,
  /// The same, by someone who has given the job's password.
  release_with_password,
};

// Each of these returns what the caller lacks, or nothing if the action is allowed.

std::optional<Refusal> check_access(const Caller& caller, QueueAction action, const Queue& queue);
/// The rules are those kept with the job. `current` is its queue as it is now, or null if that has gone. A
/// rule that has been added to the queue applies as well, but none that the job has is ever lifted.
std::optional<Refusal> check_access(const Caller& caller, JobAction action, const Job& job,
                                    const Queue* current);
std::optional<Refusal> check_admin(const Caller& caller);

/// Throws the refusal, if there is one.
void enforce(const std::optional<Refusal>& refusal);

/// A verified job belongs to that verified name. A claimed one belongs to whoever gives the same name.
bool owns(const Caller& caller, const Job& job);

/// The job's user as they were when they sent it, or released it under their own name.
Caller sender_of(const Job& job);

/// The lock that the queue puts on this caller's jobs, if any.
std::optional<Lock> queue_lock(const Caller& caller, const QueueAccess& access);

/// Whether a job that this caller releases then prints under the caller's verified name.
bool release_gives_name(const Caller& caller, const Job& job);

}  // namespace quire
