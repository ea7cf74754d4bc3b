#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>
#include "scheduler/audit/log.hpp"
#include "scheduler/store/document_passwords.hpp"
#include "scheduler/store/job_store.hpp"
#include "scheduler/store/spool.hpp"

namespace quire {

/// Changes that go to the disk together, and so share their syncs.
struct Changes {
  Durability durability = Durability::written;
  /// Whether the spool has new files, whose names have to reach the disk before the jobs that count on them.
  bool sync_spool = false;
  std::vector<Job> jobs;
  std::map<JobId, std::shared_ptr<const StoredRequest>> requests;
  /// Those of `jobs` that get their audit record, and whether their documents go then.
  std::map<JobId, bool> settlements;
  /// The number of documents of each job whose files are to go.
  std::map<JobId, std::size_t> discards;
  std::set<JobId> forgotten_jobs;
  std::set<std::string> forgotten_policies;
  /// If it is given, every other copy of a policy's file goes.
  std::optional<std::set<std::filesystem::path>> wanted_files;
  std::map<std::string, std::string> notes;
  /// These add up, so each must be stored exactly once.
  std::vector<UsageEntry> usage;
  /// If it is given, the audit records of the jobs that ended before it are removed.
  std::optional<Time> audit_cutoff;
};

/// How far a batch of changes got.
struct Written {
  /// Whether the job store has all of it.
  bool stored = false;
  /// Whether the audit records have been written as well.
  bool settled = false;
  /// Why the rest could not be done.
  std::string error;
  /// What went wrong in removing old audit records, which holds nothing else up.
  std::string retention_warning;
};

/// The state folder as the one thread that writes it sees it. Its members block.
class StateFolder {
 public:
  /// Opens the folder, and upgrades what an earlier version of Quire left there.
  explicit StateFolder(const Settings& settings);

  struct Contents {
    /// Those that have ended come first, in the order in which they did.
    std::vector<Job> jobs;
    JobId last_id{};
    /// The jobs whose audit records were written, although the store does not say so yet.
    std::set<JobId> audited;
    std::vector<std::string> policy_ids;
  };
  /// Reads every job, and removes the spool files that belong to none.
  Contents load();

  /// A job's end is synced before its audit record is written, and that before its documents go. So after a
  /// crash at any point `load` can tell how far this got, and no record is written twice. The next batch must
  /// hold the jobs that this one settled, in their new state. It never throws.
  Written write(const Changes& changes);

  PolicyFiles& policy_files() { return policy_files_; }
  /// It has no state of its own, so any thread may use it.
  [[nodiscard]] const Spool& spool() const { return spool_; }
  [[nodiscard]] const DocumentPasswords& passwords() const { return passwords_; }

 private:
  std::string remove_old_records(Time cutoff);

  JobStore store_;
  Spool spool_;
  DocumentPasswords passwords_;
  PolicyFiles policy_files_;
  AuditLog audit_;
  AuditHead noted_head_;
};

}  // namespace quire
