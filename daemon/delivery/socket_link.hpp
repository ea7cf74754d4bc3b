#pragma once

#include "daemon/delivery/printer_link.hpp"

namespace quire {

/// A plain connection to a printer's port 9100. The job counts as printed once the printer has acknowledged
/// its last byte and closed its own side, which is all that this protocol can tell.
class SocketLink final : public PrinterLink {
 public:
  using PrinterLink::PrinterLink;

  int open() override;
  void advance() override;
  void watch(EventWaiter& waiter) const override;
  void relayed(std::uint64_t bytes) override { written_ = bytes; }
  [[nodiscard]] Failure explain(const Failure& failure) const override;

  void send_file(const std::filesystem::path& file, const std::vector<PaperRun>& papers) override;
  void finish(const Counts& total) override;
  void withdraw() override;

 private:
  /// Reads what the printer says, which nobody needs, and notes a close or a reset.
  void listen();
  /// The bytes that the printer has acknowledged.
  [[nodiscard]] std::uint64_t taken() const;
  void wait(std::chrono::milliseconds longest, bool to_write);
  void set_reset_on_close(bool reset);

  Descriptor socket_;
  std::uint64_t written_ = 0;
  bool ended_ = false;
  bool closed_by_printer_ = false;
  bool reset_by_printer_ = false;
};

}  // namespace quire
