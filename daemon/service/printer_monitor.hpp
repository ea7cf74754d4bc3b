#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include "daemon/net/loop.hpp"
#include "daemon/printers/ask.hpp"
#include "scheduler/jobs/time.hpp"

namespace quire {

/// What is known of a printer that speaks IPP.
struct MonitoredPrinter {
  /// What it last said that it can do, which is kept through restarts and while it is off.
  std::optional<Printer> printer;
  PrinterStatus status;
  /// Whether a question has been answered, or has failed, since the daemon started.
  bool asked = false;
  /// Why the last question failed, or empty if it did not.
  std::string trouble;
  Time changed;
};

/// Keeps asking the IPP printers for their attributes, each on a thread of its own.
class PrinterMonitor {
 public:
  struct Change {
    bool abilities = false;
    bool came_back = false;
  };
  struct Hooks {
    std::function<PrinterAddress(const Device&)> address;
    /// These read and write a printer's last answer, by the device's identity.
    std::function<std::string(const std::string&)> load;
    std::function<void(const std::string&, const std::string& answer)> store;
    /// Is called after each question, whether or not it was answered.
    std::function<void(const std::string&, Change)> asked;
  };

  PrinterMonitor(EventLoop& loop, Hooks hooks) : loop_(loop), hooks_(std::move(hooks)) {}

  /// Monitors these devices, and no others.
  void monitor(const std::vector<Device>& devices);
  /// Asks the printer now, unless its last answer is fresh.
  void refresh(const std::string& identity);
  /// Whether the printer's last answer is fresh, or the device is one that is not monitored.
  [[nodiscard]] bool is_fresh(const std::string& identity) const;
  /// Asks the printer now, unless it is being asked already.
  void ask(const std::string& identity);
  /// Null for a device that is not monitored.
  [[nodiscard]] const MonitoredPrinter* find(const std::string& identity) const;
  [[nodiscard]] bool all_asked() const;

 private:
  struct Entry {
    explicit Entry(EventLoop& loop) : timer(loop) {}
    /// Absent once the printer is no longer monitored.
    std::optional<PrinterAddress> address;
    MonitoredPrinter known;
    std::string stored;
    int failures = 0;
    std::chrono::steady_clock::time_point last_asked;
    Timer timer;
    std::jthread asking;
  };

  void take_answer(const std::string& identity, const std::optional<PrinterAnswer>& answer,
                   const std::string& trouble);

  EventLoop& loop_;
  Hooks hooks_;
  std::map<std::string, Entry> entries_;
};

}  // namespace quire
