#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "core/ticket/counts.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

/// Which printer job of a job comes next: a part, and a run of one paper within that part.
struct SendPosition {
  int part = 0;
  int paper_run = 0;

  bool operator==(const SendPosition&) const = default;
};

/// A printer job that the printer may have some or all of. It holds what is needed to ask an IPP printer
/// about it after a crash, so that it is not sent twice.
struct Transmission {
  /// The printer's own id for it, or 0 while that is not known.
  int printer_job = 0;
  /// For Print-Job, which gives the id only at its end: the highest id that the printer had before.
  std::optional<int> last_job_before;
  /// Whether the last byte has been sent.
  bool whole = false;
  /// How much of it has been counted already.
  Counts given;
  std::shared_ptr<const Ticket> ticket;

  [[nodiscard]] bool can_be_traced() const { return printer_job != 0 || last_job_before; }
  bool operator==(const Transmission&) const = default;
};

/// What is known of a printer job when an attempt at sending it has failed.
enum class PartFate {
  /// None of it has printed.
  not_printed,
  /// Some of it may have printed, so sending it again may repeat sheets.
  maybe_printed,
  /// The printer may still be printing it, and has to be asked.
  at_printer,
};

/// Why a job that is with its printer is not printing just now.
struct PrinterDelay {
  /// Whether it needs somebody's attention, and is not merely waiting for its turn.
  bool stopped = false;
  /// IPP's "job-state-reasons".
  std::vector<std::string> reasons;
  std::string message;

  bool operator==(const PrinterDelay&) const = default;
};

}  // namespace quire
