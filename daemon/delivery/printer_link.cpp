#include "daemon/delivery/printer_link.hpp"

#include <fmt/core.h>

namespace quire {

PrinterLink::PrinterLink(const LinkContext& context)
    : context_(context),
      uri_(parse_device_uri(context.destination.device.uri).value_or(PrinterUri{})),
      counter_(context.plan.ticket.output.copies, context.observer.given),
      made_after_stop_(context.steering.stopped()) {}

void PrinterLink::adopt(const Transmission& /*transmission*/) {
  throw Failure("Only an IPP printer can be asked about a job that it was sent earlier.");
}

std::string PrinterLink::about_printer(std::string_view words) const {
  return fmt::format("The printer at {} {}.", context_.destination.device.identity, words);
}

Failure PrinterLink::unavailable(std::string_view words) const {
  return {Fault::printer, Recovery::retry, about_printer(words)};
}

bool PrinterLink::may_go_on(bool has_closing_banner) {
  const Steering& steering = context_.steering;
  const ChainControl::Order order = steering.latest_order();
  if (order == ChainControl::Order::go_on) return true;
  if (!stop_seen_) stop_seen_ = steering.stopped() ? steering.deadline({}) : instant_now();
  return (has_closing_banner || made_after_stop_) && order != ChainControl::Order::requeue &&
         instant_now() < *stop_seen_ + grace::delivery;
}

void PrinterLink::heed_stop(bool has_closing_banner) {
  if (may_go_on(has_closing_banner)) return;
  context_.steering.advance();
  throw context_.steering.stop_failure();
}

void PrinterLink::show_delay(const std::optional<PrinterDelay>& delay) {
  if (std::exchange(delay_, delay) != delay) context_.observer.delayed(delay);
}

void PrinterLink::watch_for_stall(std::uint64_t taken, bool waiting) {
  // A busy printer also takes nothing for a while, as it prints what it has.
  constexpr std::chrono::seconds longest_pause{30};
  if (std::exchange(last_taken_, taken) != taken || !waiting) last_movement_ = instant_now();
  if (instant_now() - last_movement_ < longest_pause) return show_delay(std::nullopt);
  show_delay(PrinterDelay{
      true, {"printer-stopped"}, about_printer("is taking no data. It may be out of paper, or jammed")});
}

}  // namespace quire
