#pragma once

#include <string>
#include <vector>

#include "core/policy/limits.hpp"
#include "core/system/restraints.hpp"
#include "daemon/confine/file_rules.hpp"

namespace quire {

/// The restrictions on one job's filters: no network, no files but those granted, and limits on what they
/// use.
class Confinement {
 public:
  /// `mapped` is the size of the files that a filter may map, which is not held against its memory.
  Confinement(const FileGrants& grants, const JobLimits& limits, std::uint64_t mapped);

  /// They refer to this.
  [[nodiscard]] const Restraints& restraints() const { return restraints_; }

 private:
  FileRules files_;
  Restraints restraints_;
};

/// For a process that opens no document, but forks those that do: no network, and few system calls.
Restraints fork_server_restraints();

/// A sentence for each part of the confinement that this kernel cannot give.
std::vector<std::string> confinement_gaps();

/// The same for a kernel with this version of Landlock, which is 0 where there is none.
std::vector<std::string> confinement_gaps(int landlock, bool seccomp);

}  // namespace quire
