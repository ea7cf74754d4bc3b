#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "conf/settings/device.hpp"
#include "core/system/fork_server.hpp"
#include "core/ticket/report.hpp"
#include "core/ticket/ticket.hpp"
#include "daemon/chain/control.hpp"
#include "daemon/chain/render_budget.hpp"
#include "daemon/confine/confinement.hpp"
#include "daemon/printers/debug_log.hpp"

namespace quire {

struct ChainJob {
  Ticket ticket;
  std::vector<std::filesystem::path> documents;
  /// The chain makes, and removes, a private folder in this one.
  std::filesystem::path scratch = std::filesystem::temp_directory_path();
  /// Optional, from `start_standby`. The job does not keep it running.
  std::weak_ptr<const ForkServer> standby;
  /// Without one the job renders as it likes.
  std::shared_ptr<RenderBudget> budget;
};

/// Each is optional, and is called on the thread that runs the chain.
struct ChainObserver {
  /// Is told what the filters have made so far, whether or not it has been sent.
  std::function<void(const FilterReport&)> progress;
  /// Is given each line that a filter writes on its standard error.
  DebugLog debug;
};

struct ChainResult {
  /// Absent if the job printed.
  std::optional<Problem> problem;
  FilterReport report;
};

/// What an exception in the daemon stands for. One that is not a Failure is the server's fault.
Problem problem_of(const std::exception& error);

// These block until every child has gone, and never throw. The caller must ignore SIGPIPE.

/// Writes to `output` what the printer would be sent.
ChainResult render_job(const ChainJob& job, int output, ChainControl& control,
                       const ChainObserver& observer = {});

/// One of Quire's own filters, alone.
struct FilterJob {
  /// Such as "quire-optimize".
  std::string filter;
  /// The filter gets `job.documents` as its file arguments.
  ChainJob job;
  /// Further files and folders that it may read.
  std::vector<std::filesystem::path> readable;
  /// Its fifth argument.
  std::string options;
  /// Gets each line of its standard error, for what a FilterReport does not hold.
  std::function<void(std::string_view)> line;
};

/// Runs the filter confined, as in a chain, and writes its output to `output`.
ChainResult run_filter(const FilterJob& work, int output, ChainControl& control,
                       const ChainObserver& observer = {});

}  // namespace quire
