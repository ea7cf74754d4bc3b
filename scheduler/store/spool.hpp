#pragma once

#include <filesystem>
#include <set>
#include <vector>

#include "scheduler/jobs/job.hpp"

namespace quire {

/// The documents, as `spool/JOB-NUMBER` in the state folder, and the chains' `scratch` beside them.
class Spool {
 public:
  /// Empties the scratch folder.
  explicit Spool(const std::filesystem::path& state_dir);

  [[nodiscard]] const std::filesystem::path& scratch() const { return scratch_; }
  /// `index` counts from 0.
  [[nodiscard]] std::filesystem::path path(JobId id, std::size_t index) const;
  /// The job's files, with the one that is arriving.
  [[nodiscard]] std::vector<std::filesystem::path> documents(const Job& job) const;
  [[nodiscard]] std::uint64_t free_bytes() const;

  /// Makes the names of new files durable.
  void sync() const;
  /// Removes a job's documents, and the one after them that may have been arriving.
  void discard(JobId id, std::size_t documents) const;
  /// Removes what a crash has left: every file but these.
  void keep_only(const std::set<std::filesystem::path>& wanted) const;

 private:
  std::filesystem::path folder_;
  std::filesystem::path scratch_;
};

}  // namespace quire
