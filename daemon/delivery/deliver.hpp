#pragma once

#include <functional>
#include <memory>
#include <optional>
#include "conf/settings/device.hpp"
#include "core/ticket/transmission.hpp"
#include "daemon/chain/run.hpp"

namespace quire {

/// Where a job goes, and how far earlier attempts got with it.
struct Destination {
  Device device;
  /// The folder that remembers the printers' certificates.
  std::filesystem::path certificates;
  SendPosition position;
  /// The printer job at that position, if the printer may have it already.
  std::optional<Transmission> in_transit;
};

/// Each member is called on the thread that delivers the job.
struct DeliveryObserver {
  /// Is called before the device can get the first byte of a printer job. It may block, or throw a Failure.
  std::function<void(const Transmission&)> starting;
  /// Is called once the last byte has gone to an IPP printer, and again with the job's id if that was
  /// unknown.
  std::function<void(int printer_job)> sent;
  /// Is told what the filters have made so far.
  std::function<void(const FilterReport&)> composed;
  /// Is told each time that the printer has been given more.
  std::function<void(const Counts&)> given;
  /// Is told where a later attempt would have to go on, and with which ticket.
  std::function<void(const std::shared_ptr<const Ticket>&, SendPosition)> delivered;
  /// Is told why the printer is not printing the job, or that it is again.
  std::function<void(const std::optional<PrinterDelay>&)> delayed;
  /// Is told the printer's "printer-state-reasons" whenever they change.
  std::function<void(const std::vector<std::string>&)> printer_reasons;
  DebugLog debug;
};

struct DeliveryResult {
  ChainResult chain;
  /// After a failure, what is known of the printer job that was being sent.
  PartFate fate = PartFate::not_printed;
  /// If the fronts have printed and the pile has to be turned, this is the ticket for the backs.
  std::shared_ptr<const Ticket> backs;
  /// False if the URI says not to wait for the printer's word.
  bool confirmed = true;
};

/// Makes one attempt at printing a job. It blocks until every child has gone, and never throws.
DeliveryResult deliver(const ChainJob& job, const Destination& destination, ChainControl& control,
                       const DeliveryObserver& observer);

}  // namespace quire
