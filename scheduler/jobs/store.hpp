#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "scheduler/jobs/job.hpp"
#include "scheduler/request/attributes.hpp"
#include "scheduler/state/database.hpp"

namespace quire {

/// `jobs.db` in the state folder. Call the members that write inside `commit`.
class JobStore {
 public:
  explicit JobStore(const std::filesystem::path& state_dir);

  void commit(Durability durability, const std::function<void()>& work) {
    database_.commit(durability, work);
  }

  /// The highest that was ever added, even if that job has been forgotten.
  JobId last_id();
  void add(const Job& job, const Ticket& ticket, const JobAttributes& attributes);
  /// A job that has ended loses its ticket.
  void save(const Job& job);
  void forget(JobId id);

  void each_job(const std::function<void(Job)>& visit);
  Ticket ticket(JobId id);
  /// Those of the request that were accepted.
  JobAttributes attributes(JobId id);

  /// Small things that outlive the daemon, such as a printer's last answer. Empty stands for absent.
  std::string note(std::string_view name);
  void set_note(std::string_view name, std::string_view value);

 private:
  Database database_;
};

}  // namespace quire
