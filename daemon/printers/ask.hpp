#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "conf/settings/queue.hpp"
#include "core/policy/printer.hpp"
#include "daemon/printers/ipp_connection.hpp"

namespace quire {

struct Supply {
  std::string name;
  /// "marker-types" and "marker-colors".
  std::string type;
  std::string color;
  /// From 0 to 100, or negative where the printer does not know.
  int level = -1;
};

struct PrinterStatus {
  bool stopped = false;
  /// "printer-state-reasons", less "none".
  std::vector<std::string> reasons;
  std::string message;
  std::vector<Supply> supplies;
  /// 0 if it does not say.
  int pages_per_minute = 0;
};

struct PrinterAnswer {
  Printer printer;
  PrinterStatus status;
};

/// Asks an ipp:// or ipps:// printer what it can do and how it is. Blocks for no longer than `patience`,
/// and throws a Failure that says why there is no answer.
PrinterAnswer ask_printer(const PrinterAddress& address,
                          std::chrono::milliseconds patience = std::chrono::seconds(5));

/// Asks in the same way, and returns the bytes of a whole reply, whatever it says.
std::string fetch_printer_reply(const PrinterAddress& address,
                                std::chrono::milliseconds patience = std::chrono::seconds(5));

/// Connects to a printer of any kind and sends nothing. Blocks and throws in the same way.
void knock_at_printer(const std::string& uri, std::chrono::milliseconds patience = std::chrono::seconds(5));

/// For a command that runs once: what the queue's PPD or IPP printer says, as input to `queue_printer`. A
/// printer that does not answer adds a warning.
std::optional<Printer> describe_printer(const Queue& queue, std::vector<std::string>& warnings);

}  // namespace quire
