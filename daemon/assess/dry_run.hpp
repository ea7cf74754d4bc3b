#pragma once

#include <nlohmann/json_fwd.hpp>
#include "daemon/assess/inspection.hpp"
#include "scheduler/access/caller.hpp"

namespace quire {

/// What the daemon would make of a job, for `quire render` and for previews.
struct DryRun {
  Ticket ticket;
  /// The names of the rules that fired.
  std::vector<std::string> rules;
  /// Why the job would wait for an administrator, or empty.
  std::string hold;
  /// Only for a job that is counted.
  std::optional<Charge> charge;
  std::optional<Prices> prices;
};

/// Applies the rules, takes the first member of a pool that fits the job best, and makes the ticket. The job
/// is counted if its queue has prices or if `has_quota`. Throws a Failure if the job would not print.
DryRun dry_run(const Fleet& fleet, const Queue& queue, const Caller& sender, const UnboundJob& job,
               bool has_quota, ChainControl& control);

/// The members "rules", "hold", "printer", "charged_sides", "color_sides", "cost" and "currency".
nlohmann::ordered_json dry_run_json(const DryRun& run);

}  // namespace quire
