// The states of a job. Each holds only what has a meaning in that state.

#pragma once

#include <optional>
#include <string>
#include <variant>
#include "core/base/failure.hpp"
#include "core/base/keywords.hpp"
#include "core/ticket/counts.hpp"
#include "core/ticket/transmission.hpp"
#include "scheduler/jobs/time.hpp"

namespace quire {

/// IPP's "job-state", in the order of its values 3 to 9. It is what clients are shown of the states below.
enum class JobState { pending, held, processing, stopped, canceled, aborted, completed };
constexpr auto keywords(JobState) {
  return spelled("pending", "pending-held", "processing", "processing-stopped", "canceled", "aborted",
                 "completed");
}

/// How a job ends: as canceled, aborted or completed, with an IPP reason and a sentence.
struct Ending {
  JobState state = JobState::aborted;
  std::string reason;
  std::string message;

  bool operator==(const Ending&) const = default;
};

/// A hold that a person asked for. Without a time, it lasts until the job is released.
struct Hold {
  std::optional<Time> until;

  bool operator==(const Hold&) const = default;
};

/// Keeps a job back until someone proves a right to it, by signing in or with the job's password.
struct Lock {
  /// The keyed hash of the job's password, or empty if it has none.
  std::string password;
  /// Whether the job takes the name of whoever signs in and releases it.
  bool needs_name = false;

  bool operator==(const Lock&) const = default;
};

/// Everything that keeps a job from printing once its documents are there.
struct Holds {
  std::optional<Hold> hold;
  std::optional<Lock> lock;
  /// A failure that somebody has to put right.
  std::optional<Problem> problem;
  /// The sentence of a rule that has an administrator approve the job.
  std::optional<std::string> approval;

  [[nodiscard]] bool any() const { return hold || lock || problem || approval; }
  bool operator==(const Holds&) const = default;
};

/// A failure that will be tried again, and when. The time is gone once it has come.
struct Retry {
  Problem problem;
  std::optional<Time> at;

  bool operator==(const Retry&) const = default;
};

namespace state {

/// Waits for a document, or for the client to say that it has sent the last.
struct Open {
  Holds holds;
  Time since;
  bool operator==(const Open&) const = default;
};

/// A document is being uploaded.
struct Receiving {
  Holds holds;
  /// Whether it is the last document, and can be printed while it arrives.
  bool streamable = false;
  bool operator==(const Receiving&) const = default;
};

/// The policy needs to know what the documents hold, and a confined filter is finding out.
struct Inspecting {
  Holds holds;
  std::optional<Retry> retry;
  bool operator==(const Inspecting&) const = default;
};

struct Held {
  Holds holds;
  /// When it is cancelled if it is still held. A job that only waits for a set time does not expire.
  std::optional<Time> expires;
  bool operator==(const Held&) const = default;
};

/// Waits for its turn at the printer.
struct Queued {
  std::optional<Retry> retry;
  bool operator==(const Queued&) const = default;
};

/// Is being printed while its last document is still arriving.
struct Streaming {
  std::optional<PrinterDelay> delay;
  /// What the filters have made so far, whether or not the printer has it.
  Counts composed;
  bool operator==(const Streaming&) const = default;
};

/// Its printing ended before its upload did. It waits so that its audit record has the document's hash.
struct AwaitingUpload {
  Ending ending;
  bool operator==(const AwaitingUpload&) const = default;
};

/// The filters are running, or the printer has not finished with it yet.
struct Printing {
  std::optional<PrinterDelay> delay;
  /// What the filters have made so far, whether or not the printer has it.
  Counts composed;
  bool operator==(const Printing&) const = default;
};

/// Its fronts have printed, and it waits for a person to turn the pile and release it.
struct AwaitingTurn {
  /// Until then, its printer takes no other job.
  std::optional<Time> reserved_until;
  std::optional<Time> expires;
  bool operator==(const AwaitingTurn&) const = default;
};

/// It has been told to end, and its filters have not stopped yet.
struct Stopping {
  Ending ending;
  bool operator==(const Stopping&) const = default;
};

/// It has ended, and its end is being written to the store and the audit log.
struct Settling {
  Ending ending;
  bool operator==(const Settling&) const = default;
};

/// It has ended, and its documents stay in the spool for as long as `keep_documents` says.
struct Retained {
  Ending ending;
  bool operator==(const Retained&) const = default;
};

/// Only its record is left.
struct Finished {
  Ending ending;
  bool operator==(const Finished&) const = default;
};

}  // namespace state

using State = std::variant<state::Open, state::Receiving, state::Inspecting, state::Held, state::Queued,
                           state::Streaming, state::AwaitingUpload, state::Printing, state::AwaitingTurn,
                           state::Stopping, state::Settling, state::Retained, state::Finished>;

/// The names of the alternatives of State, in their order. They are part of the stored format.
inline constexpr auto state_names =
    spelled("open", "receiving", "inspecting", "held", "queued", "streaming", "awaiting-upload", "printing",
            "awaiting-turn", "stopping", "settling", "retained", "finished");
static_assert(state_names.size() == std::variant_size_v<State>);

}  // namespace quire
