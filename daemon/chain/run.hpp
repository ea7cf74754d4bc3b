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
#include "daemon/confine/confinement.hpp"

namespace quire {

struct ChainJob {
  Ticket ticket;
  std::vector<std::filesystem::path> documents;
  /// The chain makes, and removes, a private folder in this one.
  std::filesystem::path scratch = std::filesystem::temp_directory_path();
  /// The `parts_done` of an earlier try, which are not sent again.
  int parts_done = 0;
  /// How many earlier tries ended with `sent`. It stops a printer that resets every connection after the
  /// last byte from getting the job for ever.
  int repeats = 0;
  /// Optional, from `start_standby`. The job does not keep it running.
  std::weak_ptr<const ForkServer> standby;
};

/// Each is optional, and is called on the thread that runs the chain.
struct ChainObserver {
  std::function<void(const FilterReport&)> progress;
  /// Before the device can get its first byte. From here on, a crash can make the job print twice.
  std::function<void()> sending;
  /// The "printer-state-reasons" that the backend has seen, whenever they change.
  std::function<void(const std::vector<std::string>&)> printer_reasons;
};

struct ChainResult {
  enum class End { printed, failed, canceled, retry, hold };

  End end = End::printed;
  /// An IPP reason and a sentence, unless the job printed.
  std::string reason;
  std::string message;
  FilterReport report;
  int parts_done = 0;
  /// Whether any of the job may have reached the printer.
  bool sent = false;
};

// These block until every child has gone, and never throw. The caller must ignore SIGPIPE.

/// Writes to `output` what the printer would be sent.
ChainResult render_job(const ChainJob& job, int output, ChainControl& control,
                       const ChainObserver& observer = {});

/// One try at printing. A printer that is off, or drops the connection, gives `retry`.
ChainResult print_job(const ChainJob& job, const Device& device, ChainControl& control,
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
