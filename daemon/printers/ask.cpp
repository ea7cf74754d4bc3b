#include "daemon/printers/ask.hpp"

#include <cups/ipp.h>
#include <fmt/core.h>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/printers/reply_group.hpp"

namespace quire {
namespace {

/// Runs `talk`, which is given a KeepWaiting, and gives it no longer than `patience`. libcups puts no bound
/// on a reply whose header never ends, so `talk` has a thread of its own.
template <class Talk>
auto within(std::chrono::milliseconds patience, const PrinterUri& uri, const Talk& talk) {
  const KeepWaiting in_time = [deadline = std::chrono::steady_clock::now() + patience] {
    return std::chrono::steady_clock::now() < deadline;
  };
  std::string words =
      fmt::format("did not reply within {:g} s", std::chrono::duration<double>(patience).count());
  try {
    if (auto result = run_abandonable([talk, in_time] { return talk(in_time); }, in_time))
      return std::move(*result);
  } catch (const NetworkError& error) {
    if (in_time()) words = error.what();
  } catch (const Failure& failure) {
    words = fmt::format("gave no usable answer: {}", trim(failure.what()));
    if (words.ends_with('.')) words.pop_back();
  }
  throw Failure(Fault::printer, Recovery::retry, fmt::format("The printer at {} {}.", uri.shown(), words));
}

std::string request_attributes(const PrinterAddress& address, const KeepWaiting& keep_waiting) {
  IppConnection connection(address, keep_waiting);
  return request_printer_attributes(address.uri.shown(),
                                    [&](const std::string& request) { return connection.exchange(request); });
}

void demand_ipp(const PrinterUri& uri) {
  if (uri.scheme != "ipp" && uri.scheme != "ipps")
    throw Failure("Only an ipp:// or ipps:// printer can be asked.");
}

}  // namespace

PrinterAnswer ask_printer(const PrinterAddress& address, std::chrono::milliseconds patience) {
  demand_ipp(address.uri);
  return within(patience, address.uri, [address](const KeepWaiting& keep_waiting) {
    return read_printer_answer(request_attributes(address, keep_waiting));
  });
}

std::string fetch_printer_reply(const PrinterAddress& address, std::chrono::milliseconds patience) {
  demand_ipp(address.uri);
  return within(patience, address.uri, [address](const KeepWaiting& keep_waiting) {
    std::string reply = request_attributes(address, keep_waiting);
    ipp_records(reply);  // This throws unless the reply is whole.
    return reply;
  });
}

void knock_at_printer(const std::string& uri, std::chrono::milliseconds patience) {
  const PrinterUri parts = parse_printer_uri(uri);
  within(patience, parts,
         [parts](const KeepWaiting& keep_waiting) { return connect_to_printer(parts, keep_waiting); });
}

std::optional<Printer> describe_printer(const Queue& queue, std::vector<std::string>& warnings) {
  if (!queue.ppd.empty()) return printer_from_ppd(queue.ppd);
  if (!queue.device.speaks_ipp()) return std::nullopt;
  try {
    return ask_printer({parse_printer_uri(queue.device.uri), {queue.device.authority}}).printer;
  } catch (const Failure& failure) {
    warnings.push_back(fmt::format("{} Going by the settings alone.", failure.what()));
    return std::nullopt;
  }
}

}  // namespace quire
