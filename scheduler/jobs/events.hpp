// What can happen to a job, and what the daemon is then asked to do.

#pragma once

#include <optional>
#include <string>
#include <variant>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// A member of a pool, as the policy that a job has there and what that member's rules do to it.
struct MemberChoice {
  SharedPolicy policy;
  JobAttributes set;
  std::vector<std::string> fired;
};

namespace event {

// These come from the client that submits the job.

struct UploadStarted {};
/// The document that is arriving is the last, and is of a kind that can be printed as it comes.
struct UploadStreamable {};
/// The upload is on the disk. A client may close a job with an upload that holds no document.
struct UploadFinished {
  std::optional<SpooledDocument> document;
  bool last = true;
};
/// The server could not store the document, and has told the client, which may send it again.
struct UploadRefused {
  Ending otherwise;
};
struct Close {};

// These come from a person.

/// A cancel, or an upload that has broken off.
struct End {
  Ending ending;
};
struct PlaceHold {
  Hold hold;
};
/// Whoever sends this has checked the caller's right to it.
struct Release {
  std::string by;
  /// The verified name that the job is to print under, if any.
  std::optional<std::string> owner;
  Sender sender;
  /// The member of its pool at which it is released, if any.
  std::optional<MemberChoice> at;
};

struct SetPriority {
  int priority = usual_priority;
};
/// The job has been moved to another queue, or given other attributes. It starts again as a new job of that
/// queue would, but keeps its number, its hold and its lock.
struct Resubmit {
  SharedPolicy policy;
  std::string title;
  /// The lock that this queue puts on the job.
  std::optional<Lock> lock;
};

// These come from the server.

/// The time that `next_deadline` gave has come.
struct Deadline {};
/// Something has changed that may let a failed job through, so it need not wait for its next try.
struct RetryNow {};
/// The job is to go on under another policy, because its printer has moved or its own policy is unusable.
struct ReplacePolicy {
  SharedPolicy policy;
};
struct Inspected {
  std::string format;
  std::variant<DocumentFacts, Problem> result;
};
/// The rules have been tried. The policy is another one if they have routed the job.
struct Ruled {
  SharedPolicy policy;
  JobAttributes set;
  std::vector<std::string> fired;
  Holds holds;
};
/// A member of the job's pool is free for it.
struct Place {
  MemberChoice member;
};
/// No member of its pool can take the job until somebody has decided.
struct HoldInPool {
  Holds holds;
};
/// The job's quotas have room for this.
struct Reserved {
  Charge charge;
};
/// The job's printer is free for it.
struct Dispatch {};
/// The chain is about to send a part, and waits until that has been stored.
struct PartStarting {
  Transmission transmission;
};
/// The last byte of the part has gone to an IPP printer, which may have given it an id.
struct PartSent {
  int printer_job = 0;
};
/// The printer is not printing the job just now, or is again.
struct Delayed {
  std::optional<PrinterDelay> delay;
};
/// The filters have made this much so far.
struct Composed {
  Counts counts;
};
/// The printer has been given this much more.
struct Given {
  Counts counts;
};
/// All that comes before this position has printed.
struct PartDelivered {
  std::shared_ptr<const Ticket> ticket;
  SendPosition position;
};
struct AttemptEnded {
  /// Absent if the job printed, or was interrupted.
  std::optional<Problem> problem;
  /// Whether the server stopped the attempt only because it is shutting down.
  bool interrupted = false;
  PartFate fate = PartFate::not_printed;
  std::string format;
  /// If the fronts have printed and the pile has to be turned, this is the ticket for the backs.
  std::shared_ptr<const Ticket> backs;
  /// False if the printer has the job, and was not asked whether it printed.
  bool confirmed = true;
  /// What the filters found amiss, for the job's owner.
  std::vector<std::string> warnings;
};
/// The audit record has been written.
struct Settled {
  bool documents_discarded = true;
};
/// The job has been read from the store by a daemon that has just started.
struct Restart {
  /// Whether the audit log already has the job's record.
  bool audited = false;
};

}  // namespace event

using Event =
    std::variant<event::UploadStarted, event::UploadStreamable, event::UploadFinished, event::UploadRefused,
                 event::Close, event::End, event::PlaceHold, event::Release, event::Deadline, event::RetryNow,
                 event::ReplacePolicy, event::Inspected, event::Dispatch, event::PartStarting,
                 event::PartSent, event::Delayed, event::Composed, event::Given, event::PartDelivered,
                 event::AttemptEnded, event::Settled, event::Restart, event::Ruled, event::Place,
                 event::HoldInPool, event::Reserved, event::SetPriority, event::Resubmit>;

namespace effect {

struct Save {
  /// Whether the record has to survive a power cut, and not only the death of the process.
  bool synced = false;
};
/// Answer with `Inspected`.
struct StartInspection {};
struct StopInspection {};
/// Bind the job to its printer and run its chain. Answer with `AttemptEnded`.
struct StartAttempt {};
/// Tell the chain that its last document is whole.
struct FinishStream {};
/// Let the chain send its part, once the record has been saved.
struct AllowSending {};
struct StopAttempt {
  /// Otherwise the job is aborted.
  bool canceled = false;
};
/// Once the record has been saved, write the audit record. Answer with `Settled`.
struct Settle {
  bool discard_documents = true;
};
/// Add the job to the usage, in the transaction that stores its end.
struct CountUsage {};
struct DiscardDocuments {};
struct Log {
  bool warning = false;
  std::string sentence;
};

}  // namespace effect

using Effect =
    std::variant<effect::Save, effect::StartInspection, effect::StopInspection, effect::StartAttempt,
                 effect::FinishStream, effect::AllowSending, effect::StopAttempt, effect::Settle,
                 effect::DiscardDocuments, effect::Log, effect::CountUsage>;

}  // namespace quire
