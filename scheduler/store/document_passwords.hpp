#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>
#include "core/ticket/ticket.hpp"

namespace quire {

/// The passwords of the documents of unfinished jobs. They are files of their own, and not in the job store,
/// so that nothing of them is left once a job has ended. The members block, and may be called from any
/// thread.
class DocumentPasswords {
 public:
  explicit DocumentPasswords(const std::filesystem::path& state_dir)
      : folder_(state_dir / "document-passwords") {}

  /// Adds a password durably, or throws a Failure.
  void add(JobId id, const std::string& password) const;
  [[nodiscard]] std::vector<std::string> of(JobId id) const;
  void forget(JobId id) const;
  /// Removes what a crash has left.
  void keep_only(const std::set<JobId>& unfinished) const;

 private:
  [[nodiscard]] std::filesystem::path path(JobId id) const;

  std::filesystem::path folder_;
};

}  // namespace quire
