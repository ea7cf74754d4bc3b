#include "daemon/printers/answer.hpp"

#include <cups/cups.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/ipp/bytes.hpp"
#include "core/ipp/framing.hpp"
#include "daemon/printers/abilities.hpp"

namespace quire {
namespace {

using OwnedIpp = std::unique_ptr<ipp_t, decltype(&ippDelete)>;

/// All that Quire uses but for collections, which are what makes a reply huge or malformed.
constexpr std::array plain_attributes{"color-supported",
                                      "copies-supported",
                                      "document-format-supported",
                                      "finishings-supported",
                                      "imposition-template-supported",
                                      "ipp-versions-supported",
                                      "job-creation-attributes-supported",
                                      "marker-colors",
                                      "marker-levels",
                                      "marker-names",
                                      "marker-types",
                                      "media-bottom-margin-supported",
                                      "media-col-supported",
                                      "media-default",
                                      "media-left-margin-supported",
                                      "media-ready",
                                      "media-right-margin-supported",
                                      "media-source-supported",
                                      "media-supported",
                                      "media-top-margin-supported",
                                      "media-type-supported",
                                      "multiple-document-handling-supported",
                                      "operations-supported",
                                      "output-bin-default",
                                      "output-bin-supported",
                                      "output-mode-supported",
                                      "overrides-supported",
                                      "pdf-k-octets-supported",
                                      "print-color-mode-supported",
                                      "print-quality-supported",
                                      "printer-make-and-model",
                                      "printer-output-tray",
                                      "printer-resolution-supported",
                                      "printer-state",
                                      "printer-state-message",
                                      "printer-state-reasons",
                                      "printer-supply",
                                      "printer-supply-description",
                                      "pwg-raster-document-resolution-supported",
                                      "pwg-raster-document-sheet-back",
                                      "pwg-raster-document-type-supported",
                                      "sides-supported",
                                      "urf-supported"};

std::string printer_question(const std::string& uri, int version, const std::vector<const char*>& names) {
  const OwnedIpp request(ippNewRequest(IPP_OP_GET_PRINTER_ATTRIBUTES), ippDelete);
  ippSetVersion(request.get(), version / 10, version % 10);
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", nullptr, uri.c_str());
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr, "quire");
  ippAddStrings(request.get(), IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                static_cast<int>(names.size()), nullptr, names.data());
  return encode_ipp(request.get());
}

/// Whether a question for fewer attributes might get a better reply.
bool asked_too_much(std::string_view reply) {
  if (IppFraming(printer_answer_limits).walk(reply) != IppFraming::State::complete) return true;
  const int status = reply_status(reply);
  if (status < IPP_STATUS_REDIRECTION_OTHER_SITE)
    return !ReplyGroup::read(reply).has("document-format-supported");
  return status == IPP_STATUS_ERROR_BAD_REQUEST || status == IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES ||
         status == IPP_STATUS_ERROR_INTERNAL;
}

/// The newest version up to 2.0 that the printer lists, and no newer than the one that it replied in.
int version_in(const ReplyGroup& group, std::string_view reply) {
  const int spoken = reply[0] != 1 ? 20 : reply[1] == 0 ? 10 : 11;
  int listed = 0;
  for (const auto& version : group.keywords("ipp-versions-supported"))
    listed = std::max(listed, version == "1.0" ? 10 : version == "1.1" ? 11 : 20);
  return listed == 0 ? spoken : std::min(listed, spoken);
}

std::vector<std::string> reasons_in(const ReplyGroup& reply) {
  auto reasons = reply.keywords("printer-state-reasons");
  std::erase_if(reasons, [](const std::string& word) {
    return word == "none" ||
           word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") != std::string::npos;
  });
  return reasons;
}

/// "printer-supply" (PWG 5100.13) has values such as
/// "type=toner;maxcapacity=100;level=75;colorantname=black;".
Supply supply_from(const std::string& description, const std::string& fields) {
  Supply supply{description, field_of(fields, "type"), field_of(fields, "colorantname")};
  const auto level = std::min<std::int64_t>(parse_integer(field_of(fields, "level")).value_or(-1), 1 << 30);
  const auto capacity = parse_integer(field_of(fields, "maxcapacity")).value_or(100);
  if (level >= 0 && capacity > 0)
    supply.level = static_cast<int>(std::min<std::int64_t>(100 * level / capacity, 100));
  return supply;
}

std::vector<Supply> supplies_in(const ReplyGroup& reply) {
  auto names = reply.texts("marker-names");
  auto types = reply.texts("marker-types");
  auto colors = reply.texts("marker-colors");
  auto levels = reply.numbers("marker-levels");
  types.resize(names.size());
  colors.resize(names.size());
  levels.resize(names.size(), -1);
  std::vector<Supply> supplies;
  supplies.reserve(names.size());
  for (std::size_t index = 0; index < names.size(); ++index)
    supplies.push_back({names[index], types[index], colors[index], std::clamp(levels[index], -3, 100)});
  if (!supplies.empty()) return supplies;

  const auto fields = reply.texts("printer-supply");
  names = reply.texts("printer-supply-description");
  names.resize(fields.size(), "Supply");
  for (std::size_t index = 0; index < fields.size(); ++index) {
    Supply supply = supply_from(names[index], fields[index]);
    // In the terms of "marker-types" and "marker-colors".
    std::string type;
    for (const char letter : supply.type)
      type += letter >= 'A' && letter <= 'Z' ? "-" + ascii_lower({&letter, 1}) : std::string(1, letter);
    supply.type = type;
    const std::string& color = supply.color;
    supply.color = color == "black"     ? "#000000"
                   : color == "cyan"    ? "#00FFFF"
                   : color == "magenta" ? "#FF00FF"
                   : color == "yellow"  ? "#FFFF00"
                                        : "none";
    supplies.push_back(supply);
  }
  return supplies;
}

}  // namespace

std::string request_printer_attributes(const std::string& uri, const PostIpp& post) {
  // "all" also brings attributes that a printer has misnamed, but not the database (PWG 5100.7).
  const std::array<std::vector<const char*>, 3> questions{
      {{"all", "media-col-database"}, {"all"}, {plain_attributes.begin(), plain_attributes.end()}}};
  std::string reply;
  for (const auto& names : questions) {
    reply = post(printer_question(uri, 20, names));
    const int status = reply_status(reply);
    if (status == IPP_STATUS_ERROR_VERSION_NOT_SUPPORTED || status == IPP_STATUS_ERROR_BAD_REQUEST)
      reply = post(printer_question(uri, 11, names));
    if (!asked_too_much(reply)) break;
  }
  return reply;
}

int reply_status(std::string_view reply) {
  return reply.size() < 4 ? -1
                          : static_cast<unsigned char>(reply[2]) << 8 | static_cast<unsigned char>(reply[3]);
}

PrinterAnswer read_printer_answer(std::string_view reply) {
  const ReplyGroup group = ReplyGroup::read(reply);
  const int status = reply_status(reply);
  if (status > IPP_STATUS_ERROR_CUPS_UPGRADE_REQUIRED)
    throw Failure(fmt::format("it replied with status {:#x}", status));
  if (status == IPP_STATUS_ERROR_NOT_FOUND)
    throw Failure("it has no printer at that path; most are at /ipp/print");
  if (status >= IPP_STATUS_REDIRECTION_OTHER_SITE)
    throw Failure(fmt::format("it replied {}", ippErrorString(static_cast<ipp_status_t>(status))));
  if (group.texts("document-format-supported").empty()) throw Failure("its reply names no document formats");
  Printer printer = printer_in(group);
  printer.ipp.version = version_in(group, reply);
  return {std::move(printer),
          {group.largest("printer-state") == IPP_PSTATE_STOPPED, reasons_in(group),
           group.text("printer-state-message"), supplies_in(group),
           std::clamp(group.largest("pages-per-minute").value_or(0), 0, 5000)}};
}

}  // namespace quire
