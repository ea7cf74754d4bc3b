#include "daemon/service/printer_monitor.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "core/ticket/stored.hpp"
#include "daemon/log/log.hpp"
#include "scheduler/jobs/deadlines.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds asking_interval{60};
constexpr std::chrono::seconds fresh_time{2};

}  // namespace

void PrinterMonitor::monitor(const std::vector<Device>& devices) {
  for (auto& [identity, entry] : entries_) entry.address.reset();
  for (const Device& device : devices) {
    if (!device.speaks_ipp()) continue;
    const auto [found, added] = entries_.try_emplace(device.identity, loop_);
    Entry& entry = found->second;
    if (entry.address) continue;
    entry.address = hooks_.address(device);
    try {
      if (added) entry.stored = hooks_.load(device.identity);
      if (added && !entry.stored.empty()) entry.known.printer = restore_printer(entry.stored);
    } catch (const Failure& failure) {
      log(Level::warning, fmt::format("{} The printer will be asked again.", failure.what()));
    }
    ask(device.identity);
  }
}

bool PrinterMonitor::is_fresh(const std::string& identity) const {
  const auto found = entries_.find(identity);
  return found == entries_.end() || std::chrono::steady_clock::now() - found->second.last_asked <= fresh_time;
}

void PrinterMonitor::refresh(const std::string& identity) {
  if (!is_fresh(identity)) ask(identity);
}

const MonitoredPrinter* PrinterMonitor::find(const std::string& identity) const {
  const auto found = entries_.find(identity);
  return found == entries_.end() ? nullptr : &found->second.known;
}

bool PrinterMonitor::all_asked() const {
  return std::all_of(entries_.begin(), entries_.end(),
                     [](const auto& entry) { return entry.second.known.asked; });
}

void PrinterMonitor::ask(const std::string& identity) {
  Entry& entry = entries_.at(identity);
  if (entry.asking.joinable() || !entry.address) return;
  try {
    entry.asking = std::jthread([this, identity, address = *entry.address] {
      std::optional<PrinterAnswer> answer;
      std::string trouble;
      try {
        answer = ask_printer(address);
      } catch (const std::exception& error) {
        trouble = error.what();
      }
      loop_.post([this, identity, answer, trouble] { take_answer(identity, answer, trouble); });
    });
  } catch (const std::system_error&) {
    // The machine is short of threads, which says nothing about the printer.
    entry.timer.after(fresh_time, [this, identity] { ask(identity); });
  }
}

void PrinterMonitor::take_answer(const std::string& identity, const std::optional<PrinterAnswer>& answer,
                                 const std::string& trouble) {
  Entry& entry = entries_.at(identity);
  MonitoredPrinter& known = entry.known;
  entry.asking.join();
  entry.last_asked = std::chrono::steady_clock::now();
  Change change{.came_back = answer && entry.failures > 0};
  entry.failures = answer ? 0 : entry.failures + 1;
  entry.timer.after(answer ? asking_interval : retry_delay(entry.failures),
                    [this, identity] { ask(identity); });
  if (entry.failures == 1) log(Level::warning, trouble);
  if (change.came_back) log(Level::info, fmt::format("{} answers again.", identity));

  const PrinterStatus status = answer ? answer->status : PrinterStatus{.supplies = known.status.supplies};
  if (status.stopped != known.status.stopped || status.reasons != known.status.reasons ||
      trouble != known.trouble)
    known.changed = current_time();
  known.status = status;
  known.trouble = trouble;
  known.asked = true;
  if (const std::string stored = answer ? store_printer(answer->printer) : entry.stored;
      stored != entry.stored) {
    known.printer = answer->printer;
    entry.stored = stored;
    change.abilities = true;
    hooks_.store(identity, stored);
  }
  hooks_.asked(identity, change);
}

}  // namespace quire
