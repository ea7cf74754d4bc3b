#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "conf/settings/queue.hpp"
#include "core/ticket/counts.hpp"
#include "core/ticket/ticket.hpp"
#include "core/ticket/transmission.hpp"
#include "scheduler/accounting/charge.hpp"
#include "scheduler/jobs/states.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// A queue's settings as they were when a job was accepted. The files that they name are Quire's own copies.
/// Jobs that were accepted under the same settings share one.
struct Policy {
  /// The hash of `stored`.
  std::string id;
  /// The form in which the job store keeps it.
  std::string stored;
  Queue queue;
};
using SharedPolicy = std::shared_ptr<const Policy>;

/// A document as it was spooled, after decompression.
struct SpooledDocument {
  std::uint64_t size = 0;
  std::string sha256;

  bool operator==(const SpooledDocument&) const = default;
};

/// What an inspection has found in a job's documents.
struct DocumentFacts {
  int pages = 0;
  std::vector<Media> page_sizes;
  /// Those within the job's page ranges.
  int selected_pages = 0;
  /// The sides that it would print, with copies and without banners. Unless a rule counts those in colour, at
  /// most one is found.
  int sides = 0;
  int color_sides = 0;
  /// The MIME type of each document.
  std::vector<std::string> formats;
  /// What a driver has written into the document.
  JobAttributes options;

  bool operator==(const DocumentFacts&) const = default;
};

/// How far a job has got with its printer, over all attempts. A job goes to a printer in one or more parts.
struct Delivery {
  /// What the printer has been given.
  Counts counts;
  SendPosition position;
  /// The ticket by which the earlier parts were made, so that the rest match them. It is null at the start.
  std::shared_ptr<const Ticket> ticket;
  /// The printer job at `position`, while the printer may have some of it.
  std::optional<Transmission> in_transit;
  /// How often a part was started again after the printer may have had some of it.
  int repeats = 0;
  /// The attempts that have failed since the last one that got anywhere.
  int failures = 0;
  /// Those among them whose recovery was `retry_then_hold`.
  int doubtful_failures = 0;

  /// Whether the printer has some of the job, so that the rest should follow before any other job.
  [[nodiscard]] bool begun() const { return position != SendPosition{} || in_transit; }
  /// Whether it is certain that nothing has printed, so that the job may go to another printer.
  [[nodiscard]] bool is_untouched() const { return !begun() && repeats == 0; }
  bool operator==(const Delivery&) const = default;
};

/// What was known of the job's user beside the name, for the rules, quotas and printers that it meets later.
struct Sender {
  std::optional<Proof> proof;
  std::vector<std::string> groups;
  bool confidential = false;

  bool operator==(const Sender&) const = default;
};

/// What the rules of its queue, and of those that it was routed to, have made of a job.
struct RuleOutcome {
  /// Whether they have yet to be tried, because they need to know more of the documents.
  bool pending = false;
  JobAttributes set;
  std::vector<std::string> fired;
  /// Whether an administrator has released it from a rule's hold.
  bool approved = false;
  /// Whether somebody has said that it is to print although no member of its pool can do all of it.
  bool prints_anyway = false;

  bool operator==(const RuleOutcome&) const = default;
};

/// A pool's job at one of the members.
struct Placement {
  /// The job's policy before, to which it goes back if that printer fails.
  SharedPolicy pool;
  /// What the member's own rules do.
  JobAttributes set;
  std::vector<std::string> fired;
  /// Whether it was released at that printer, and so may print on no other.
  bool by_person = false;

  bool operator==(const Placement&) const = default;
};

/// IPP's reasons for a job that a rule or a quota has stopped.
inline constexpr std::string_view denied_reason = "account-authorization-failed";
inline constexpr std::string_view over_quota_reason = "account-limit-reached";

/// IPP's "job-priority" runs from 1 to 100, and a higher one prints sooner.
inline constexpr int usual_priority = 50;
inline constexpr int highest_priority = 100;

/// All that is known of a job but its attributes, which stay in the store until they are needed. Only
/// `transition` changes one.
struct Job {
  JobFacts facts;
  State state;
  /// Null once the job is finished.
  SharedPolicy policy;
  /// The identity of the device that it goes to, or went to.
  std::string printer;
  /// The one access rule that still applies when the policy has gone.
  bool require_tls = false;

  std::vector<SpooledDocument> documents;
  /// The MIME type of the last document, once a filter has read it.
  std::string format;
  std::optional<DocumentFacts> inspection;
  Delivery delivery;

  std::string released_by;
  Time created;
  std::optional<Time> started;
  std::optional<Time> finished;

  int priority = usual_priority;
  /// Whether it has had a lock at any time.
  bool was_locked = false;
  Sender sender;
  RuleOutcome rules;
  std::optional<Placement> placement;
  /// What has been reserved for it. Once it has ended, `charged` is what it has cost.
  std::optional<Charge> charge;
  std::optional<Amounts> charged;

  /// Its policy without any member of a pool.
  [[nodiscard]] const SharedPolicy& pool_policy() const { return placement ? placement->pool : policy; }
  /// The attributes of its request, with those that rules have set.
  [[nodiscard]] JobAttributes with_rules(const JobAttributes& attributes) const;

  [[nodiscard]] JobId id() const { return facts.id; }
  [[nodiscard]] int number() const { return static_cast<int>(facts.id); }
  [[nodiscard]] std::uint64_t size() const;

  template <class... States>
  [[nodiscard]] bool is() const {
    return (std::holds_alternative<States>(state) || ...);
  }
  /// Whether its end has been recorded. Until then it is listed among the unfinished jobs.
  [[nodiscard]] bool ended() const { return is<state::Retained, state::Finished>(); }
  /// Whether it has a printer to itself, and a chain of filters that is running.
  [[nodiscard]] bool running() const { return is<state::Streaming, state::Printing, state::Stopping>(); }
  /// Whether a document is being uploaded.
  [[nodiscard]] bool arriving() const {
    return is<state::Receiving, state::Streaming, state::AwaitingUpload>();
  }

  // Each of these is null in a state that has no such thing.
  [[nodiscard]] const Holds* holds() const;
  [[nodiscard]] const Lock* lock() const;
  [[nodiscard]] const Retry* retry() const;
  [[nodiscard]] const Ending* ending() const;

  bool operator==(const Job&) const = default;
};

}  // namespace quire
