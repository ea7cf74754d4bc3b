#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>
#include "conf/settings/settings.hpp"
#include "scheduler/jobs/job.hpp"
#include "scheduler/request/attributes.hpp"
#include "scheduler/request/resolve.hpp"
#include "scheduler/state/database.hpp"
#include "scheduler/store/policy_files.hpp"
#include "scheduler/store/usage_store.hpp"

namespace quire {

/// The job attributes of a request.
struct StoredRequest {
  JobAttributes accepted;
  /// Those that the client was told could not be followed in full. Part of one may still apply.
  JobAttributes substituted;

  static StoredRequest of(const JobAttributes& attributes, const Resolution& resolution);
  [[nodiscard]] JobAttributes all() const {
    JobAttributes attributes = accepted;
    attributes.insert(substituted.begin(), substituted.end());
    return attributes;
  }
};

/// The note that is set once the usage tables hold all that the audit log had before they were made.
inline constexpr std::string_view usage_filled_note = "usage filled";

/// One connection to `jobs.db` in the state folder, for one thread at a time. Call the members that write
/// inside `commit`.
class JobStore {
 public:
  explicit JobStore(const std::filesystem::path& state_dir);

  void commit(Durability durability, const std::function<void()>& work) {
    database_.commit(durability, work);
  }

  /// Leaves no copy of a forgotten job in the files. Call it outside `commit`.
  void erase_forgotten() { database_.empty_log(); }

  /// The highest id that was ever saved, even if that job has been forgotten.
  JobId last_id();
  /// Adds or replaces the job, and adds its policy if that is new.
  void save(const Job& job);
  void save_request(JobId id, const StoredRequest& request);
  void forget(JobId id);
  void forget_policy(const std::string& id);

  /// Rewrites the jobs that version 1 stored, and copies the files that they name.
  void upgrade(const Settings& settings, PolicyFiles& files);
  /// Visits the jobs in the order of their ids. One that has not been upgraded comes without a policy.
  void each_job(const std::function<void(Job)>& visit);
  std::vector<std::string> policy_ids();
  StoredRequest request(JobId id);

  UsageStore usage() { return UsageStore(database_); }

  /// Small things that outlive the daemon, such as a printer's last answer. An empty value stands for none.
  std::string note(std::string_view name);
  void set_note(std::string_view name, std::string_view value);

 private:
  std::string old_ticket(std::int64_t id);

  std::filesystem::path state_dir_;
  Database database_;
};

}  // namespace quire
