#pragma once

#include "conf/settings/settings.hpp"
#include "scheduler/access/caller.hpp"
#include "scheduler/routing/fleet.hpp"

namespace quire {

/// What is known of a job when its rules are tried.
struct RuleSubject {
  Caller sender;
  std::string title;
  Time sent;
  JobAttributes attributes;
  /// The formats alone are known while the document is still arriving.
  std::optional<std::vector<std::string>> formats;
  std::optional<DocumentFacts> documents;
  std::uint64_t bytes = 0;

  static RuleSubject of(const Job& job, const JobAttributes& attributes);
};

/// What the rules make of a job.
struct Ruling {
  /// The queue's settings, or those that the job has been routed to.
  Queue queue;
  std::vector<std::string> fired;
  JobAttributes set;
  /// The sentences for a job that may not print, and for one that waits for an administrator.
  std::string denial;
  std::string hold;
  /// The lock that a queue on its route puts on it.
  std::optional<Lock> lock;
  std::chrono::seconds duplicate_time{0};
};

/// Tries the rules of `queue` in order, and of each queue that they route the job to. Gives nothing if that
/// takes more than is known of the documents. With `routes` false, a rule that would route the job denies it.
std::optional<Ruling> apply_rules(const Fleet& fleet, const Queue& queue, const RuleSubject& job,
                                  bool routes = true);

/// Whether any rule that a job of this queue could meet counts its sides in colour.
bool counts_color(const Fleet& fleet, const Queue& queue);

/// Throws a Failure for a rule that sets an attribute that does not exist, or to a value that it cannot have.
void check_rules(const Settings& settings);

}  // namespace quire
