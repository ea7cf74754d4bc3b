#include "daemon/printers/backend_call.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"

namespace quire {
namespace {

std::string paper_option(const Output& output) {
  if (output.tray.empty() && output.media_type.empty() && !output.media.name.starts_with("custom_"))
    return "media=" + output.media.name;
  return fmt::format("media-col={{media-size={{x-dimension={} y-dimension={}}}{}{}}}",
                     output.media.width.hundredths, output.media.height.hundredths,
                     output.tray.empty() ? "" : " media-source=" + output.tray,
                     output.media_type.empty() ? "" : " media-type=" + output.media_type);
}

/// A backend takes the last of an option that is given twice, so the administrator's come after ours.
std::string backend_uri(const Device& device, bool caller_waits) {
  const auto mark = device.uri.find('?');
  std::string uri = device.uri.substr(0, mark);
  if (uri.find('/', uri.find("://") + 3) == std::string::npos) uri += '/';
  uri += "?contimeout=30";
  // With snmp=false, the ipp backend of CUPS 2.4.2 aborts in FD_SET(-1) on a printer that lacks Create-Job.
  // It only asks by SNMP when it has a PPD, which we never give it.
  if (!device.speaks_ipp()) uri += "&snmp=false";
  if (mark != std::string::npos && mark + 1 < device.uri.size()) uri += "&" + device.uri.substr(mark + 1);
  return caller_waits ? uri + "&waiteof=false" : uri;
}

}  // namespace

std::string printer_options(const Ticket& ticket) {
  const Output& output = ticket.output;
  std::vector<std::string> options{fmt::format("sides={}", keyword(ticket.layout.sides)),
                                   paper_option(output),
                                   fmt::format("print-color-mode={}", keyword(output.color_mode))};
  // Not "printer-resolution": a raster says its own, which need not be among the values of that attribute.
  if (output.quality != Output{}.quality) options.push_back(fmt::format("print-quality={}", output.quality));
  if (!output.output_bin.empty()) options.push_back("output-bin=" + output.output_bin);
  std::vector<std::string> finishings;
  finishings.reserve(output.finishings.size());
  for (const Finishing finishing : output.finishings)
    finishings.push_back(std::to_string(static_cast<int>(finishing)));
  if (!finishings.empty()) options.push_back("finishings=" + join(finishings, ","));
  if (output.copies > 1)
    options.emplace_back("multiple-document-handling=separate-documents-collated-copies");
  return join(options, " ");
}

BackendCall plan_backend(const Ticket& ticket, const Device& device, const BackendWork& work) {
  const JobFacts& job = ticket.job;
  // Anyone on the machine can read a command line, so the password goes only into the environment.
  BackendCall call{
      {device.identity, std::to_string(static_cast<int>(job.id)), job.user, job.title,
       std::to_string(ticket.output.copies), device.speaks_ipp() ? printer_options(ticket) : ""},
      {"DEVICE_URI=" + backend_uri(device, work.caller_waits), "CONTENT_TYPE=" + work.content_type,
       "FINAL_CONTENT_TYPE=" + work.content_type, "PRINTER=" + job.queue, "LANG=C", "CHARSET=utf-8",
       "HOME=" + work.folder.string(), "TMPDIR=" + work.folder.string(),
       "CUPS_SERVERROOT=" + work.folder.string(),
       // Printers sign their own certificates, and often outlive them.
       "CUPS_ANYROOT=yes", "CUPS_EXPIREDCERTS=yes", "CUPS_TRUSTFIRST=yes", "CUPS_VALIDATECERTS=no"}};
  if (!work.file.empty()) call.arguments.push_back(work.file);
  return call;
}

bool printer_closes_connection(const Device& device) {
  const auto mark = device.uri.find('?');
  const std::string options = mark == std::string::npos ? "" : device.uri.substr(mark);
  return !matches_pattern("*waiteof=false*", options) && !matches_pattern("*waiteof=no*", options) &&
         !matches_pattern("*waiteof=off*", options);
}

}  // namespace quire
