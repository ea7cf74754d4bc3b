// Get-Printer-Attributes, and those of its attributes that depend on the moment or on the client.

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/language/messages.hpp"
#include "daemon/ipp/description.hpp"
#include "daemon/ipp/operations.hpp"

namespace quire {
namespace {

constexpr int first_printer_state = 3;

void add_addresses(IppMessage& out, Call& call, const Queue& queue) {
  const QueueAccess& access = queue.access;
  const bool needs_login = call.target.token.empty() && access.asks_for_password();
  std::vector<std::string> uris{call.queue_uri(queue.name, false), call.queue_uri(queue.name, true)};
  // Windows wants an ipp entry even where TLS is needed, and that is reached by Upgrade.
  std::vector<std::string> security{access.require_tls || needs_login ? "tls" : "none", "tls"};
  if (call.secure_uri) {
    std::swap(uris[0], uris[1]);
    std::swap(security[0], security[1]);
  }
  const std::string login = needs_login                 ? "basic"
                            : call.target.token.empty() ? "requesting-user-name"
                                                        : "none";
  // libcups takes a cupsd's queue to have one address.
  if (call.target.cups) {
    uris.pop_back();
    security.pop_back();
  }
  out.string(IPP_TAG_NAME, "printer-name", call.queue_name(queue.name));
  out.strings(IPP_TAG_URI, "printer-uri-supported", uris);
  out.words("uri-security-supported", security);
  out.words("uri-authentication-supported", std::vector(uris.size(), login));
  const std::string site = fmt::format("{}://{}/", call.secure_uri ? "https" : "http", call.http.authority);
  out.string(IPP_TAG_URI, "printer-more-info", site);
  out.string(IPP_TAG_URI, "printer-supply-info-uri", site);
  out.string(IPP_TAG_URI, "printer-strings-uri", site + (printer_strings_path + 1));
  std::vector<std::string> icons;
  icons.reserve(icon_sizes.size());
  for (const int size : icon_sizes) icons.push_back(fmt::format("{}icons/{}.png", site, size));
  out.strings(IPP_TAG_URI, "printer-icons", icons);
  const auto& names = call.descriptions.announced_names;
  out.string(IPP_TAG_NAME, "printer-dns-sd-name",
             names.contains(queue.name) ? names.at(queue.name) : announced_name(queue));
}

/// "marker-types" has "waste-toner" where the Printer MIB has "wasteToner".
std::string mib_name(std::string_view type) {
  std::string name;
  bool capital = false;
  for (const unsigned char letter : type) {
    if (std::isalpha(letter) != 0) name += static_cast<char>(capital ? std::toupper(letter) : letter);
    capital = letter == '-';
  }
  return name.empty() ? "unknown" : name;
}

void add_supplies(IppMessage& out, const std::vector<Supply>& supplies) {
  constexpr int unknown_level = -2;
  std::vector<std::string> entries, names, types, colors;
  std::vector<int> levels;
  for (const Supply& supply : supplies) {
    const bool waste = supply.type.starts_with("waste");
    levels.push_back(supply.level < 0 ? unknown_level : supply.level);
    entries.push_back(fmt::format("index={};class={};type={};unit=percent;maxcapacity=100;level={};",
                                  levels.size(), waste ? "receptacleThatIsFilled" : "supplyThatIsConsumed",
                                  mib_name(supply.type), levels.back()));
    names.push_back(clean_text(supply.name));
    types.push_back(supply.type.empty() ? "unknown" : supply.type);
    colors.push_back(supply.color.empty() ? "none" : clean_text(supply.color));
  }
  out.strings(IPP_TAG_NAME, "marker-names", names);
  out.words("marker-types", types);
  out.strings(IPP_TAG_NAME, "marker-colors", colors);
  out.integers("marker-levels", levels);
  if (supplies.empty()) {
    entries = {"index=1;class=other;type=unknown;unit=unknown;maxcapacity=-2;level=-2;"};
    names = {"The printer does not report its supplies"};
  }
  out.octets("printer-supply", entries);
  out.strings(IPP_TAG_TEXT, "printer-supply-description", names);
}

void add_state(IppMessage& out, const QueueStatus& status, const std::string& language) {
  out.enums("printer-state", {first_printer_state + static_cast<int>(status.state)});
  out.words("printer-state-reasons",
            status.reasons.empty() ? std::vector<std::string>{"none"} : status.reasons);
  out.text("printer-state-message", clean_text(translate_message(status.message, language), 1000));
  out.integer("printer-state-change-time", up_time(status.changed));
  out.date("printer-state-change-date-time", status.changed);
  out.boolean("printer-is-accepting-jobs", status.accepting);
  out.integer("queued-job-count", status.jobs);
  out.integer("printer-up-time", up_time(current_time()));
  out.date("printer-current-time", current_time());
  add_supplies(out, status.supplies);
}

/// A CUPS desktop that sees "cups-version" passes on options such as number-up, even if it has applied them.
/// One that saw the format below when its queue was made does not apply them. So a cupsd shows both, and the
/// queues that were made for one would lose those options without the first.
void describe_as_cupsd(IppMessage& added, IppMessage& replaced, const IppMessage& description,
                       const Selection& selection) {
  added.text("cups-version", "2.4");
  auto formats = split(attribute_text(description.find("document-format-supported")), ',');
  formats.emplace_back(prepared_pdf_format);
  replaced.strings(IPP_TAG_MIMETYPE, "document-format-supported", formats);
  // Only the ipp backend asks for that attribute by name. Without Create-Job it sends a job's options and its
  // format in one request, and the format tells whether the options have been applied.
  if (!selection.names("cups-version")) return;
  ipp_attribute_t* operations = description.find("operations-supported");
  std::vector<int> codes;
  for (int index = 0; index < ippGetCount(operations); ++index) {
    if (ippGetInteger(operations, index) != IPP_OP_CREATE_JOB)
      codes.push_back(ippGetInteger(operations, index));
  }
  replaced.enums("operations-supported", codes);
}

}  // namespace

void get_printer_attributes(Call& call) {
  add_printer_group(call, call.queue(), Selection(call.request.find("requested-attributes"), {"all"}));
}

void add_printer_group(Call& call, const Queue& queue, const Selection& selection) {
  const Description& description = call.descriptions.of(call.service, queue);
  const QueueStatus status = call.service.status(queue);
  IppMessage current(IPP_TAG_PRINTER);
  add_addresses(current, call, queue);
  add_state(current, status, call.service.settings()->server.language);
  if (call.target.cups) describe_for_cups(current, call, queue, status);

  // These take the place of the description's own.
  IppMessage for_client(IPP_TAG_PRINTER);
  // A client that sends raster has to repeat the pages itself.
  if (names_raster_format(call)) for_client.range("copies-supported", 1, 1);
  if (call.target.cups && call.service.settings()->server.replaces_cupsd)
    describe_as_cupsd(current, for_client, description.printer, selection);

  IppMessage group(IPP_TAG_PRINTER);
  const char* current_kind = selection.names("printer-status") ? "printer-status" : "printer-description";
  for (ipp_attribute_t* attribute : current.attributes()) {
    if (selection.has(attribute_name(attribute), current_kind)) group.borrow(attribute);
  }
  std::string bytes = group.encode_groups();
  const std::vector<EncodedAttribute> replacements = for_client.encode_each();
  const auto add = [&](const std::vector<EncodedAttribute>& described, std::string_view kind) {
    for (const auto& [name, own] : described) {
      // CUPS has a form of its own for this one.
      if (call.target.cups && name == "job-sheets-default") continue;
      // It is long, so it has to be asked for by name (PWG 5100.7).
      if (name == "media-col-database" ? !selection.names(name) : !selection.has(name, kind)) continue;
      const auto replacement = std::ranges::find(replacements, name, &EncodedAttribute::name);
      if (bytes.empty()) bytes += static_cast<char>(IPP_TAG_PRINTER);
      bytes += replacement != replacements.end() ? replacement->bytes : own;
    }
  };
  add(description.encoded_printer, "printer-description");
  add(description.encoded_job_template, "job-template");
  call.groups += bytes;
}

}  // namespace quire
