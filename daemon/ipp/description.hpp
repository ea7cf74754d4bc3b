#pragma once

#include <map>
#include <string>
#include <vector>

#include "daemon/ipp/message.hpp"
#include "daemon/service/print_service.hpp"
#include "scheduler/request/cups_options.hpp"

namespace quire {

/// A PDF to which CUPS's filters have applied the job's options.
inline constexpr std::string_view prepared_pdf_format = "application/vnd.cups-pdf";

inline constexpr const char* untyped_format = "application/octet-stream";
inline constexpr std::size_t longest_job_password = 255;
/// The sides of the icons at /icons/SIZE.png, in pixels.
inline constexpr std::array icon_sizes{48, 128, 512};

std::vector<std::string> which_jobs_choices();
std::vector<std::string> hold_choices();
std::string make_and_model(const Printer& printer);
/// At most the 63 bytes of a DNS label.
std::string announced_name(const Queue& queue);
/// Apple's "urf-supported", which is also the TXT record's URF.
std::vector<std::string> urf_abilities(const Printer& printer);

/// The attributes that offer sizes, margins, trays, media types and bins (media_description.cpp).
void describe_paper(IppMessage& out, const Printer& printer, const Output& preset);

/// The "-default" and "-supported" attributes of what a job can ask for (job_template.cpp).
IppMessage describe_job_template(const Queue& queue, const Printer& printer);

/// The PPD that CUPS's clients fetch to learn a queue's options (served_ppd.cpp).
std::string served_ppd(const Queue& queue, const Printer& printer);

/// What "printer-strings-uri" leads to: the English names of attributes and values that clients may not know
/// (strings.cpp).
std::string_view printer_strings();
inline constexpr const char* printer_strings_path = "/strings/en.strings";

/// The printer attributes that change only with the settings or the printer's abilities.
struct Description {
  unsigned revision = 0;
  IppMessage job_template;
  IppMessage printer;
  /// Clients keep asking for these, and libcups takes far longer to copy an attribute than to send it.
  std::vector<EncodedAttribute> encoded_job_template = job_template.encode_each();
  std::vector<EncodedAttribute> encoded_printer = printer.encode_each();
  /// It is read only when a job needs it.
  std::optional<PpdMeanings> meanings;
};

class Descriptions {
 public:
  const Description& of(const PrintService& service, const Queue& queue);
  const PpdMeanings& meanings(const PrintService& service, const Queue& queue);

  /// By queue. A clash on the network makes one differ from `announced_name`.
  std::map<std::string, std::string> announced_names;

 private:
  std::map<std::string, Description> made_;
};

inline constexpr int longest_document_password = 1023;

}  // namespace quire
