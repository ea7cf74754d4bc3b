#include "scheduler/request/document_options.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "scheduler/request/draft.hpp"

namespace quire {
namespace {

/// The tray that Quire's own PostScript calls by this /MediaPosition.
std::string tray_at(const std::string& position) {
  const auto names = spelled("main", "alternate", "envelope", "by-pass-tray", "large-capacity");
  const auto number = static_cast<std::size_t>(parse_integer(position).value_or(0));
  return number < names.size() ? std::string(names.at(number)) : "tray-" + position;
}

/// Returns the document's tray, or nothing. A printer of which no tray is known is taken to have that one.
std::string tray_for(const JobAttributes& options, const Ticket& ticket, Printer& printer) {
  std::vector<std::string> names;
  if (options.contains("media-source")) names.push_back(options.at("media-source"));
  if (options.contains("media-position")) names.push_back(tray_at(options.at("media-position")));
  if (names.empty()) return "";
  if (printer.trays.empty() && ticket.media_by_page) {
    // The driver knew how its printer numbers the trays, so PostScript keeps the number.
    const bool by_number = ticket.output.language == Language::postscript && names.front() != "manual";
    return printer.trays.emplace_back(by_number ? names.back() : names.front());
  }
  const auto found =
      std::find_first_of(names.begin(), names.end(), printer.trays.begin(), printer.trays.end(),
                         [](const auto& a, const auto& b) { return same_word(a, b); });
  return found == names.end() ? "" : *found;
}

}  // namespace

Resolution resolve_with_document(const Queue& queue, Printer printer, const JobFacts& job,
                                 JobAttributes attributes, const JobAttributes& from_document) {
  Resolution best = resolve_ticket(queue, printer, job, attributes);
  const auto attempt = [&](const std::string& name, const std::string& value) {
    JobAttributes more = attributes;
    more[name] = value;
    Resolution tried = resolve_ticket(queue, printer, job, more);
    if (tried.objections().size() > best.objections().size()) return;
    attributes = std::move(more);
    best = std::move(tried);
  };
  for (const std::string name : {"copies", "sheet-collate", "sides", "finishings"}) {
    // A driver knows nothing of the sheets that an imposition makes.
    const bool of_sheets = name == "sides" || name == "finishings";
    if (!from_document.contains(name) || attributes.contains(name) ||
        (of_sheets && best.ticket.layout.imposition != Imposition::none) ||
        (name == "finishings" && (!queue.finishings.empty() || attributes.contains("finishings-col"))) ||
        (name == "sheet-collate" && attributes.contains("multiple-document-handling")))
      continue;
    attempt(name, from_document.at(name));
  }
  const std::string paper =
      attributes.contains("media-col") ? std::string(trim(attributes.at("media-col"))) : "{}";
  const std::string tray = tray_for(from_document, best.ticket, printer);
  if (!tray.empty() && paper.starts_with('{') && paper.find("media-source") == std::string::npos)
    attempt("media-col", fmt::format("{{media-source={} {}", tray, paper.substr(1)));
  return best;
}

}  // namespace quire
