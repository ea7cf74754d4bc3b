#pragma once

#include <map>
#include <optional>
#include <set>
#include <thread>

#include "daemon/net/loop.hpp"
#include "daemon/printers/ask.hpp"
#include "scheduler/jobs/store.hpp"

namespace quire {

/// What is known of a printer that speaks IPP.
struct PrinterNews {
  /// Its last answer, which is kept through restarts and while it is off.
  std::optional<Printer> printer;
  PrinterStatus status;
  /// Whether a question has been answered, or has failed, since the daemon started.
  bool asked = false;
  /// Why the last one failed; empty if it did not.
  std::string trouble;
  Time changed;
};

/// Keeps asking the IPP printers, each on a thread of its own.
class PrinterWatch {
 public:
  struct Change {
    bool abilities = false;
    bool came_back = false;
  };
  using Listener = std::function<void(const std::string& identity, Change)>;

  PrinterWatch(EventLoop& loop, JobStore& store, Listener listener)
      : loop_(loop), store_(store), listener_(std::move(listener)) {}

  /// Watches these, and no others.
  void watch(const std::vector<Device>& devices);
  /// Asks now, unless the last answer is fresh.
  void refresh(const std::string& identity);
  /// Null for a device that is not watched.
  [[nodiscard]] const PrinterNews* news(const std::string& identity) const;
  [[nodiscard]] bool all_asked() const;

 private:
  struct Watched {
    explicit Watched(EventLoop& loop) : timer(loop) {}
    /// Empty once it is no longer watched.
    std::string uri;
    PrinterNews news;
    std::string stored;
    int failures = 0;
    std::chrono::steady_clock::time_point last_asked;
    Timer timer;
    std::jthread asking;
  };

  void ask(const std::string& identity);
  void hear(const std::string& identity, const std::optional<PrinterAnswer>& answer,
            const std::string& trouble);

  EventLoop& loop_;
  JobStore& store_;
  Listener listener_;
  std::map<std::string, Watched> watched_;
};

}  // namespace quire
