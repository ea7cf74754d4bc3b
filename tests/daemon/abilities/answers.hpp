// Small answers for tests, and what a printer that gave one is sent.

#pragma once

#include <cups/cups.h>

#include <array>
#include <map>
#include <memory>

#include "conf/settings/settings.hpp"
#include "core/base/text.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/job_ticket.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {

inline std::string record(int tag, const std::string& name, const std::string& value = "") {
  const auto counted = [](const std::string& text) {
    return std::string{static_cast<char>(text.size() >> 8), static_cast<char>(text.size())} + text;
  };
  return static_cast<char>(tag) + counted(name) + counted(value);
}

inline std::string four_bytes(int number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

/// An attribute with the values between the commas. Those that are digits become integers.
inline std::string listing(std::string name, const std::string& values, int tag = IPP_TAG_KEYWORD) {
  std::string bytes;
  for (const auto& value : split(values, ',')) {
    const auto number = parse_integer(value);
    bytes += number ? record(IPP_TAG_INTEGER, name, four_bytes(static_cast<int>(*number)))
                    : record(tag, name, value);
    name.clear();
  }
  return bytes;
}

inline std::string member(const std::string& name, const std::string& value) {
  return record(IPP_TAG_MEMBERNAME, "", name) + value;
}

inline std::string collection(const std::string& name, const std::string& members) {
  return record(IPP_TAG_BEGIN_COLLECTION, name) + members + record(IPP_TAG_END_COLLECTION, "");
}

inline std::string dimensions(int width, int height) {
  return member("x-dimension", listing("", std::to_string(width))) +
         member("y-dimension", listing("", std::to_string(height)));
}

/// The members of a "media-col" with the same margin all round.
inline std::string sheet(int width, int height, int margin) {
  std::string members = member("media-size", collection("", dimensions(width, height)));
  for (const std::string edge : {"top", "bottom", "left", "right"})
    members += member("media-" + edge + "-margin", listing("", std::to_string(margin)));
  return members;
}

inline std::string all_margins(const std::string& values) {
  std::string bytes;
  for (const std::string edge : {"top", "bottom", "left", "right"})
    bytes += listing("media-" + edge + "-margin-supported", values);
  return bytes;
}

inline std::string answer_of(const std::string& attributes, const std::string& formats = "application/pdf") {
  return std::string("\2\0\0\0\0\0\0\1\4", 9) + listing("document-format-supported", formats) + attributes +
         '\3';
}

inline Printer printer_of(const std::string& attributes, const std::string& formats = "application/pdf") {
  return read_printer_answer(answer_of(attributes, formats)).printer;
}

inline Resolution job_for(const Printer& printer, const std::string& options = "",
                          const std::string& keys = "") {
  const Queue queue = parse_settings("[queue.q]\ndevice = \"ipp://printer.example\"\n" + keys, "q").queues[0];
  return resolve_ticket(queue, queue_printer(queue, printer), {}, parse_attributes(options));
}

using OwnedRequest = std::unique_ptr<ipp_t, decltype(&ippDelete)>;

inline OwnedRequest request_for(const Ticket& ticket, const std::vector<PaperRun>& papers = {}) {
  OwnedRequest request(ippNew(), ippDelete);
  add_job_attributes(request.get(), ticket, papers);
  return request;
}

/// The job attributes as libcups prints them.
inline JobAttributes sent_for(const Ticket& ticket, const std::vector<PaperRun>& papers = {}) {
  const OwnedRequest request = request_for(ticket, papers);
  JobAttributes sent;
  for (auto* each = ippFirstAttribute(request.get()); each != nullptr;
       each = ippNextAttribute(request.get())) {
    std::array<char, 2000> text{};
    ippAttributeString(each, text.data(), text.size());
    sent[ippGetName(each)] = text.data();
  }
  return sent;
}

inline JobAttributes sent_to(const Printer& printer, const std::string& options = "",
                             const std::string& keys = "") {
  return sent_for(job_for(printer, options, keys).ticket);
}

}  // namespace quire
