#pragma once

#include <functional>
#include "scheduler/routing/member_fit.hpp"

namespace quire {

/// How a member of a pool stands just now.
struct MemberOutlook {
  enum class Health {
    well,
    /// A job could not be sent to it a moment ago. It is tried again only if no other member will do.
    doubtful,
    /// It is paused, off, jammed or out of paper.
    out,
  };

  Health health = Health::well;
  /// The seconds until it has printed what it has been given, or 0 if it is free.
  double busy_for = 0;
  int sides_a_minute = 0;
};

/// How long a printer takes over a job of so many sides.
double printing_seconds(int sides, int sides_a_minute);

/// The member that would finish the job soonest, or null if all are out. One that keeps the job's colour goes
/// before one that does not, and of two equal ones the first in the pool does.
const MemberFit* choose_member(const std::vector<const MemberFit*>& fits, int sides,
                               const std::function<MemberOutlook(const MemberFit&)>& outlook_of);

}  // namespace quire
