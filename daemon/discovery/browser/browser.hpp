#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace quire {

/// A printer that announces itself by DNS-SD.
struct FoundPrinter {
  std::string name;
  std::string model;
  std::string location;
  /// Its addresses as a queue's `device`, with the most capable protocol first.
  std::vector<std::string> uris;
  /// This is set if the addresses hold an IP address, because this machine cannot look up the printer's name.
  bool by_ip_address = false;
};

/// Listens for printers for so long, and returns them in the order of their names. Quire's own queues are
/// left out. Throws a Failure if Avahi is not running.
std::vector<FoundPrinter> find_printers(std::chrono::milliseconds patience);

/// Throws a Failure that says what to do if Avahi is not running.
void check_avahi();

}  // namespace quire
