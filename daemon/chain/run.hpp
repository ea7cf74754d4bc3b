#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "conf/settings/device.hpp"
#include "conf/system/descriptor.hpp"
#include "conf/ticket/report.hpp"
#include "conf/ticket/ticket.hpp"

namespace quire {

/// How another thread steers a running chain. Every member is safe to call from any thread.
class ChainControl {
 public:
  enum class Order { go_on, cancel, upload_broken, requeue };

  /// `arriving` says that the last document's file is still being written.
  explicit ChainControl(bool arriving = false);

  void upload_grew();
  void upload_finished();
  /// The chain is gone within two seconds.
  void stop(Order why);

  [[nodiscard]] bool arriving() const { return arriving_; }
  [[nodiscard]] Order order() const { return order_; }
  /// An eventfd that is readable after any of the calls above.
  [[nodiscard]] int changed() const { return changed_.get(); }

 private:
  std::atomic<bool> arriving_;
  std::atomic<Order> order_ = Order::go_on;
  Descriptor changed_;
};

struct ChainJob {
  Ticket ticket;
  std::vector<std::filesystem::path> documents;
  /// The chain makes, and removes, a private folder in this one.
  std::filesystem::path scratch = std::filesystem::temp_directory_path();
  /// The `parts_done` of an earlier try, which are not sent again.
  int parts_done = 0;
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

// Both block until every child has gone, and never throw.

/// Writes to `output` what the printer would be sent.
ChainResult render_job(const ChainJob& job, int output, ChainControl& control,
                       const ChainObserver& observer = {});

/// One try at printing. A printer that is off, or drops the connection, gives `retry`.
ChainResult print_job(const ChainJob& job, const Device& device, ChainControl& control,
                      const ChainObserver& observer = {});

/// A sentence for each part of the filters' confinement that this kernel cannot give.
std::vector<std::string> confinement_gaps();

}  // namespace quire
