#pragma once

#include <optional>
#include <string>
#include <vector>
#include "daemon/chain/plan.hpp"
#include "daemon/chain/steering.hpp"
#include "daemon/chain/streams.hpp"
#include "daemon/delivery/deliver.hpp"
#include "daemon/delivery/side_counter.hpp"
#include "daemon/printers/tcp.hpp"

namespace quire {

/// The printer cannot take the job in the language that it was sent in, and has printed none of it.
class LanguageRefused : public Failure {
 public:
  explicit LanguageRefused(const Failure& refusal) : Failure(refusal) {}
};

/// What a link works with. All of it outlives the link.
struct LinkContext {
  const ChainPlan& plan;
  /// The ticket of the whole job, of which the plan's is one part.
  std::shared_ptr<const Ticket> job_ticket;
  const Destination& destination;
  const DeliveryObserver& observer;
  Steering& steering;
  /// A private folder.
  std::filesystem::path folder;
};

/// Takes one printer job to a printer, either as the outlet of a running chain or from a file. Nothing
/// happens on the network before there is something to send. The members throw a Failure.
class PrinterLink : public Outlet {
 public:
  explicit PrinterLink(const LinkContext& context);

  /// Sends this whole file, in place of a chain's output. `papers` is what it was composed on.
  virtual void send_file(const std::filesystem::path& file, const std::vector<PaperRun>& papers) = 0;
  /// In place of sending, takes over a printer job that an earlier attempt sent.
  virtual void adopt(const Transmission& transmission);
  /// Ends the output, and waits until the printer has printed it, as far as the protocol can tell. `total` is
  /// what the output holds.
  virtual void finish(const Counts& total) = 0;
  /// Takes back a printer job that will not be finished, so that the printer cannot take a part of it for the
  /// whole. It never throws, and takes less than two seconds.
  virtual void withdraw() = 0;

  void side_written(const SideEnd& end) override { counter_.side_written(end); }

  [[nodiscard]] PartFate fate() const { return fate_; }
  /// False if the URI says not to wait for the printer's word.
  [[nodiscard]] virtual bool confirms() const { return true; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 protected:
  /// "The printer at ADDRESS `words`."
  [[nodiscard]] std::string about_printer(std::string_view words) const;
  /// The same as a reason to try again.
  [[nodiscard]] Failure unavailable(std::string_view words) const;
  /// Whether the link may go on. After an order to stop, it may for a moment only if its output ends with the
  /// banner that says so. This can be asked in the middle of a blocking call.
  [[nodiscard]] bool may_go_on(bool has_closing_banner = false);
  /// Throws the failure of the order to stop, unless the link may go on.
  void heed_stop(bool has_closing_banner = false);
  /// Reports a delay at the printer, or its end, if that is news.
  void show_delay(const std::optional<PrinterDelay>& delay);
  /// Reports a printer that has had bytes waiting for it for a long time, and has taken none of them.
  void watch_for_stall(std::uint64_t taken, bool waiting);

  LinkContext context_;
  PrinterUri uri_;
  SideCounter counter_;
  PartFate fate_ = PartFate::not_printed;
  std::vector<std::string> warnings_;

 private:
  bool made_after_stop_;
  std::optional<Instant> stop_seen_;
  std::optional<PrinterDelay> delay_;
  std::uint64_t last_taken_ = 0;
  Instant last_movement_ = instant_now();
};

}  // namespace quire
