#pragma once

#include "daemon/chain/child.hpp"
#include "daemon/chain/run.hpp"
#include "daemon/chain/side_counter.hpp"
#include "daemon/chain/steering.hpp"
#include "daemon/chain/streams.hpp"
#include "daemon/printers/backend_call.hpp"
#include "daemon/printers/backend_log.hpp"
#include "daemon/printers/printer_socket.hpp"

namespace quire {

/// One printer job on its way through one of CUPS's backends. A job that is not finished when this goes is
/// withdrawn: the backend never sees the end of its input, so it cannot take a part for the whole.
class Backend : public Outlet {
 public:
  Backend(const Ticket& ticket, const Device& device, BackendWork work, Steering& steering,
          const ChainObserver& observer);
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  ~Backend() override;

  int open() override;
  void advance() override;
  void side_written(const SideEnd& end) override { counter_.side_written(end); }
  void relayed(std::uint64_t bytes) override { relayed_ = bytes; }
  void watch(EventWaiter& waiter) const override;

  /// In place of `open`: the job is this whole file.
  void send(const std::filesystem::path& file);
  /// Ends the input, and waits until the printer has the job. Throws a Failure if it has not.
  void finish(const Counts& total);

  [[nodiscard]] const BackendLog& log() const { return log_; }

 private:
  void launch(bool piped);
  void start();
  void read(std::string_view line);
  bool step_to_end();
  [[nodiscard]] bool delivered() const;

  const Ticket& ticket_;
  const Device& device_;
  BackendWork work_;

  Steering& steering_;
  const ChainObserver& observer_;
  BackendLog log_;
  SideCounter counter_{ticket_.output.copies, observer_.given};
  std::uint64_t relayed_ = 0;
  std::optional<Counts> total_;
  Pipe input_;
  Descriptor file_;
  std::array<Descriptor, 2> side_channel_;
  std::optional<Feeder> feeder_;
  std::optional<PrinterSocket> socket_;
  std::optional<Child> child_;
  /// Set once the sending has begun.
  std::optional<Instant> answer_due_;
  bool job_ended_ = false;
  bool finished_ = false;
};

}  // namespace quire
