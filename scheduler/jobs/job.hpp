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
#include "scheduler/jobs/states.hpp"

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
  bool operator==(const Delivery&) const = default;
};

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
