#pragma once

#include <functional>

#include "core/system/fork_server.hpp"
#include "daemon/chain/blame.hpp"
#include "daemon/chain/render_budget.hpp"
#include "daemon/chain/sandbox.hpp"
#include "daemon/chain/steering.hpp"
#include "daemon/chain/streams.hpp"

namespace quire {

/// Filters that run together, each feeding the next.
struct PipelineWork {
  const Ticket& ticket;
  const std::vector<Stage>& stages;
  Paths documents;
  std::filesystem::path scratch;
  FileGrants grants;
  /// What earlier filters have found, which sets the patience for these.
  int pages = 0;
  std::function<void(const FilterReport&)> progress;
  std::function<void(std::string_view)> line;
  std::weak_ptr<const ForkServer> standby;
  /// If this is given, the filters run only in their turns.
  std::shared_ptr<RenderBudget> budget;
};

struct PipelineEnd {
  FilterReport report;
  std::optional<Failure> failure;
  /// Whether the output is fit for a printer. That of a failed run is, if it was closed in good order.
  bool whole = false;
};

/// Runs the filters to their end. A document that is still arriving must be the only one. Filters that start
/// after an order to stop have what is left of its time. Throws what the outlet throws, and for a breach of
/// the limits on stalls and output.
PipelineEnd run_pipeline(const PipelineWork& work, Outlet& outlet, Steering& steering);

}  // namespace quire
