#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/system/descriptor.hpp"
#include "scheduler/store/job_store.hpp"

namespace quire {

// `audit.jsonl` in the state folder has a line of JSON for each finished job. Its last member, "hash", is the
// SHA-256 of the line up to that member, and "previous" is the hash of the line before.

using AuditRecord = nlohmann::ordered_json;

/// Who printed what, when, from where and on which printer.
AuditRecord audit_record(const Job& job);

/// The end of the log. The job store keeps a copy, by which a log that was cut short shows.
struct AuditHead {
  std::int64_t count = 0;
  std::uint64_t size = 0;
  std::string hash;

  static AuditHead stored(JobStore& store, std::string_view note = "audit");
  void store(JobStore& store, std::string_view note = "audit") const;
  bool operator==(const AuditHead&) const = default;
};

class AuditLog {
 public:
  /// Takes in the records that a crash left after `known`, and drops one that it left unfinished.
  AuditLog(const std::filesystem::path& state_dir, AuditHead known);

  /// Adds a record for each job, with one sync for all. If it throws, the log is as it was.
  void append(const std::vector<Job>& jobs);

  /// Removes the records at the start of the log whose jobs ended before `time`. The job store notes the last
  /// one's number and hash, so that the rest can still be verified. It must hold the present head already.
  /// Returns what was wrong with the removed records, if anything.
  std::string remove_before(Time time, JobStore& store);
  [[nodiscard]] const AuditHead& head() const { return head_; }
  /// The jobs whose records were found after the known head.
  [[nodiscard]] const std::vector<JobId>& unnoted() const { return unnoted_; }

 private:
  std::filesystem::path path_;
  Descriptor file_;
  AuditHead head_;
  std::vector<JobId> unnoted_;
};

struct AuditCheck {
  AuditHead head;
  /// So many of the first records have been removed for their age.
  std::int64_t removed = 0;
  /// The first thing that is wrong; empty if the chain is whole.
  std::string fault;
};

/// Reads and verifies the whole log, beside a running daemon too. `visit` gets each record whose line has
/// `needle` in it.
AuditCheck read_audit(const std::filesystem::path& state_dir, std::string_view needle,
                      const std::function<void(const AuditRecord&)>& visit);

/// The record of the job that printed `code`, which is in its printed form, with "intact" added. A job
/// that has not ended is found as well.
std::optional<AuditRecord> find_trace(const std::filesystem::path& state_dir, const std::string& code);

}  // namespace quire
