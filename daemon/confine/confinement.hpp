#pragma once

#include <sys/resource.h>

#include <array>
#include <string>
#include <vector>

#include "conf/policy/limits.hpp"
#include "daemon/confine/file_rules.hpp"

namespace quire {

/// The cell for one job's filters: no network, no files but those granted, and limits on what they use.
class Confinement {
 public:
  /// `mapped` is the size of the files that a filter may map, which is not held against its memory.
  Confinement(const FileGrants& grants, const JobLimits& limits, std::uint64_t mapped);

  /// Confines the calling process for good. It only makes system calls, so it suits `Launch::prepare`.
  /// Returns 0 or an errno value.
  [[nodiscard]] int enter() const;

 private:
  struct Ceiling {
    int resource;
    rlimit value;
  };

  FileRules files_;
  std::array<Ceiling, 5> ceilings_;
  bool has_seccomp_;
};

/// A sentence for each part of the confinement that this kernel cannot give.
std::vector<std::string> confinement_gaps();

/// The same for a kernel with this version of Landlock, which is 0 where there is none.
std::vector<std::string> confinement_gaps(int landlock, bool seccomp);

}  // namespace quire
