#include "daemon/ipp/description.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/base/text.hpp"
#include "daemon/ipp/operations.hpp"
#include "daemon/ipp/subscriptions.hpp"
#include "daemon/printers/ppd_meanings.hpp"
#include "scheduler/jobs/hold_periods.hpp"

namespace quire {
namespace {

void describe_protocol(IppMessage& out, const Queue& queue, const ServerSettings& server) {
  const ServerLimits& limits = server.limits;
  out.string(IPP_TAG_CHARSET, "charset-configured", "utf-8");
  out.strings(IPP_TAG_CHARSET, "charset-supported", {"us-ascii", "utf-8"});
  out.string(IPP_TAG_LANGUAGE, "natural-language-configured", server.language);
  out.string(IPP_TAG_LANGUAGE, "generated-natural-language-supported", server.language);
  out.words("ipp-versions-supported", {"1.0", "1.1", "2.0"});
  out.word("ipp-features-supported", queue.merge ? "none" : "ipp-everywhere");
  std::vector<int> codes;
  for (const Operation& operation : operations()) {
    // It is taken for the sake of CUPS's commands, but only cancels the jobs, and leaves their history.
    if (operation.code != IPP_OP_PURGE_JOBS) codes.push_back(operation.code);
  }
  out.enums("operations-supported", codes);
  out.words("compression-supported", {"none", "deflate", "gzip"});
  auto formats = PrintService::formats(queue);
  out.string(IPP_TAG_MIMETYPE, "document-format-preferred", formats.front());
  formats.emplace_back(untyped_format);
  out.strings(IPP_TAG_MIMETYPE, "document-format-supported", formats);
  out.string(IPP_TAG_MIMETYPE, "document-format-default", untyped_format);
  out.integer("document-password-supported", longest_document_password);
  out.word("pdl-override-supported", "attempted");
  out.range("job-k-octets-supported", 0, static_cast<int>(limits.document_size >> 10));
  out.boolean("job-ids-supported", true);
  out.words("which-jobs-supported", which_jobs_choices());
  out.boolean("multiple-document-jobs-supported", true);
  out.integer("multiple-operation-time-out", limits.open_time.count());
  out.word("multiple-operation-time-out-action", "process-job");
  out.boolean("preferred-attributes-supported", false);
  out.word("printer-get-attributes-supported", "document-format");
  out.word("identify-actions-default", "display");
  out.word("identify-actions-supported", "display");
  out.boolean("job-mandatory-attributes-supported", true);
  out.integer("job-password-supported", longest_job_password);
  out.range("job-password-length-supported", 1, longest_job_password);
  out.word("job-password-repertoire-configured", "iana_utf-8_any");
  out.word("job-password-repertoire-supported", "iana_utf-8_any");
  out.word("job-password-encryption-supported", "none");
  out.word("job-release-action-default", queue.access.secure_release ? "owner-authorized" : "none");
  out.words("job-release-action-supported", {"none", "job-password", "owner-authorized"});
  auto creation = job_attribute_names();
  std::erase(creation, "number-up-layout");
  creation.insert(creation.end(),
                  {"ipp-attribute-fidelity", "job-hold-until", "job-hold-until-time", "job-name",
                   "job-password", "job-password-encryption", "job-priority", "job-release-action"});
  out.words("job-creation-attributes-supported", creation);
  std::erase_if(creation, [](const std::string& name) {
    return name.starts_with("job-password") || name == "job-release-action" || name.starts_with("ipp-");
  });
  out.words("job-settable-attributes-supported", creation);
  out.string(IPP_TAG_LANGUAGE, "printer-strings-languages-supported", "en");
}

/// A printer that renders for itself may list resolutions at which a client's raster would be huge.
std::vector<Dpi> raster_resolutions(const Printer& printer) {
  auto resolutions = printer.resolutions;
  if (!is_raster(printer.languages.front()))
    std::erase_if(resolutions, [](Dpi dpi) { return dpi.finest() > 600; });
  return resolutions.empty() ? printer.resolutions : resolutions;
}

void describe_notification(IppMessage& out) {
  out.word("notify-pull-method-supported", "ippget");
  out.words("notify-events-supported", notifiable_events());
  out.word("notify-events-default", "job-completed");
  out.integer("notify-max-events-supported", std::ssize(notifiable_events()));
  out.integer("notify-lease-duration-default", longest_lease.count());
  out.range("notify-lease-duration-supported", 1, static_cast<int>(longest_lease.count()));
  out.integer("ippget-event-life", event_life.count());
}

/// A dialog that has no control for imposition may still offer it as a preset (PWG 5100.13).
void describe_presets(IppMessage& out, const Printer& printer) {
  std::vector<IppMessage> presets(1);
  presets[0].word("preset-name", "booklet");
  presets[0].word("preset-category", "feature");
  presets[0].word("imposition-template", "booklet");
  if (std::count(printer.sides.begin(), printer.sides.end(), Sides::short_edge) > 0)
    presets[0].word("sides", keyword(Sides::short_edge));
  out.collections("job-presets-supported", presets);
}

void describe_device(IppMessage& out, const Queue& queue, const Printer& printer) {
  out.text("printer-info", queue.description);
  out.text("printer-location", queue.location);
  out.absent("printer-geo-location", IPP_TAG_UNKNOWN);
  out.text("printer-organization", "");
  out.text("printer-organizational-unit", "");
  out.text("printer-make-and-model", make_and_model(printer));
  out.text("printer-device-id",
           "MFG:Quire;MDL:Print Server;CMD:PDF,PWGRaster,URF,JPEG,PNG,POSTSCRIPT;CLS:PRINTER;");

  out.string(IPP_TAG_NAME, "printer-firmware-name", "Quire");
  out.text("printer-firmware-string-version", QUIRE_VERSION);
  out.octets("printer-firmware-version", {QUIRE_VERSION});
  out.word("printer-kind", "document");
  out.boolean("color-supported", printer.color);
  // IPP/2.0 demands these, whether or not the printer's speed is known.
  out.integer("pages-per-minute", queue.pages_per_minute.value_or(0));
  if (printer.color) out.integer("pages-per-minute-color", queue.pages_per_minute.value_or(0));
  out.resolutions("pwg-raster-document-resolution-supported", raster_resolutions(printer));
  // Backs come to us upright, and are turned here as the printer needs.
  out.word("pwg-raster-document-sheet-back", "normal");
  std::vector<std::string> types{"black_1", "sgray_8"};
  if (printer.color) types.emplace_back("srgb_8");
  out.words("pwg-raster-document-type-supported", types);
  out.words("urf-supported", urf_abilities(printer));
  out.words("pdf-versions-supported",
            {"adobe-1.3", "adobe-1.4", "adobe-1.5", "adobe-1.6", "adobe-1.7", "iso-32000-1_2008"});
}

}  // namespace

std::vector<std::string> which_jobs_choices() {
  auto choices = all_keywords<JobState>();
  choices.insert(choices.end(), {"not-completed", "all"});
  return choices;
}

std::vector<std::string> hold_choices() {
  auto choices = hold_periods();
  choices.insert(choices.begin(), {"no-hold", "indefinite"});
  return choices;
}

std::string make_and_model(const Printer& printer) {
  // A client that saw the bare model could pick that printer's driver, and send a language that we refuse.
  return printer.make_and_model.empty() ? "Quire Print Server"
                                        : clean_text("Quire for " + printer.make_and_model, 127);
}

std::string announced_name(const Queue& queue) {
  return clean_text(trim(queue.description).empty() ? queue.name : queue.description, 63);
}

std::vector<std::string> urf_abilities(const Printer& printer) {
  const auto numbered = [](std::string word, const std::set<int>& numbers) {
    for (const int number : numbers)
      word += fmt::format("{}{}", number == *numbers.begin() ? "" : "-", number);
    return word;
  };
  // Apple raster has one resolution for both directions.
  std::set<int> resolutions;
  for (const Dpi dpi : raster_resolutions(printer)) resolutions.insert(dpi.coarsest());
  std::vector<std::string> abilities{"V1.4", "CP1",
                                     numbered("PQ", {printer.qualities.begin(), printer.qualities.end()}),
                                     "W8", numbered("RS", resolutions)};
  if (printer.color) abilities.emplace_back("SRGB24");
  const auto duplex = [](Sides sides) { return sides != Sides::one_sided; };
  if (std::any_of(printer.sides.begin(), printer.sides.end(), duplex)) abilities.emplace_back("DM1");
  return abilities;
}

const Description& Descriptions::of(const PrintService& service, const Queue& queue) {
  const auto found = made_.find(queue.name);
  if (found != made_.end() && found->second.revision == service.revision()) return found->second;
  const Printer printer = service.printer(queue);
  IppMessage out(IPP_TAG_PRINTER);
  describe_protocol(out, queue, service.settings()->server);
  describe_device(out, queue, printer);
  describe_notification(out);
  describe_presets(out, printer);
  out.string(IPP_TAG_URI, "printer-uuid", "urn:uuid:" + service.uuid(queue));
  out.integer("printer-config-change-time", up_time(service.revised()));
  out.date("printer-config-change-date-time", service.revised());
  return made_[queue.name] = {service.revision(), describe_job_template(queue, printer), std::move(out)};
}

const PpdMeanings& Descriptions::meanings(const PrintService& service, const Queue& queue) {
  of(service, queue);
  std::optional<PpdMeanings>& known = made_[queue.name].meanings;

  if (!known) known = queue.ppd.empty() ? PpdMeanings{} : ppd_meanings(read_ppd(service.policy(queue).ppd));
  return *known;
}

}  // namespace quire
