#pragma once

#include "scheduler/routing/rules.hpp"

namespace quire {

/// How well one member of a pool would print one job.
struct MemberFit {
  std::string member;
  /// The pool's settings with the member's, and what the member's own rules do to the job.
  Ruling ruling;
  /// What the job needs and the printer lacks, such as "staple". Each completes "It cannot".
  std::vector<std::string> lacks;
  /// The job has colour and did not ask for it, and this printer would make it grey.
  bool loses_color = false;

  /// Whether the job's user may print it there, if need be after an administrator has approved it.
  [[nodiscard]] bool is_allowed() const { return ruling.denial.empty(); }
  /// Such as "hall cannot staple or print on A3."
  [[nodiscard]] std::string shortfall() const;
};

/// For each member of the pool, in its order. `released` says that the sender has signed in to release the
/// job.
std::vector<MemberFit> fit_members(const Fleet& fleet, const Queue& pool, const RuleSubject& job,
                                   bool released);

/// Those that the job may go to without anybody's say. If `anyway`, those that lack the least count as fit.
std::vector<const MemberFit*> fit_for_printing(const std::vector<MemberFit>& fits, bool approved,
                                               bool anyway);

}  // namespace quire
