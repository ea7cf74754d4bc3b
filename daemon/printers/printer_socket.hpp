#pragma once

#include <chrono>
#include <optional>

#include "core/system/descriptor.hpp"

namespace quire {

/// A second descriptor for the socket backend's connection. That backend calls a job printed once the
/// kernel has its bytes, and does not notice a printer that resets the connection or loses power after that.
/// Unless `finished` is reached, the connection ends with a reset, which discards what is still buffered.
class PrinterSocket {
 public:
  enum class State { open, finished, dropped, reset_at_end };

  /// Whether the system lets us borrow from the process behind this pidfd.
  static bool can_borrow(int process);
  static std::optional<PrinterSocket> borrow(int process);

  /// Tells the printer that the job is whole. `await_close` waits for the printer to close its side.
  void end_job(bool await_close);
  /// Never blocks. Call it when `readable` is, and at least every `interval`.
  State advance();
  [[nodiscard]] int readable() const { return ended_ && !closed_by_printer_ ? socket_.get() : -1; }
  [[nodiscard]] std::chrono::milliseconds interval() const;
  /// Whether the printer has acknowledged the whole job.
  [[nodiscard]] bool delivered() const;
  /// Closes the connection in good order.
  void release();

 private:
  explicit PrinterSocket(Descriptor socket);
  [[nodiscard]] bool gone_silent() const;

  Descriptor socket_;
  bool ended_ = false;
  bool await_close_ = true;
  bool closed_by_printer_ = false;
  std::chrono::steady_clock::time_point last_heard_;
};

}  // namespace quire
