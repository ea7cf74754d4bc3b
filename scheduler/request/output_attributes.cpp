// The job attributes that choose paper, colour and finishing.

#include "core/base/text.hpp"
#include "scheduler/request/draft.hpp"
#include "scheduler/request/offer.hpp"

namespace quire {
namespace {

Applied substitute(std::string because) {
  return Complaint{Objection::substituted, std::move(because)};
}

Applied choose_media(const Printer& printer, const std::optional<Media>& asked,
                     std::optional<Media>& chosen) {
  if (!asked) return Complaint{Objection::refused, "is not a paper size"};
  const auto offered = printer_media(printer, *asked);
  if (!offered && printer.media_known) return substitute("is not a size that the printer takes");
  chosen = offered.value_or(Media{asked->name, asked->width, asked->height, printer.margins});
  return {};
}

Applied choose_word(const std::vector<std::string>& offered, const std::string& value, std::string& chosen) {
  if (value == "auto") return {};
  const auto found = std::find_if(offered.begin(), offered.end(),
                                  [&](const std::string& word) { return same_word(word, value); });
  if (found == offered.end()) return substitute("is not something that the printer has");
  chosen = *found;
  return {};
}

std::optional<Media> media_of_size(const std::string& collection) {
  auto sizes = parse_collections(collection);
  if (sizes.size() != 1) return std::nullopt;
  const auto side = [&](const char* name) {
    return Length{
        static_cast<int>(std::clamp<std::int64_t>(parse_integer(sizes[0][name]).value_or(0), 0, 1 << 24))};
  };
  // A standard sheet is the same paper whichever way round a client gives it.
  auto sheet = find_media(side("x-dimension"), side("y-dimension"));
  return sheet && sheet->name.starts_with("custom_") ? media_as_fed(side("x-dimension"), side("y-dimension"))
                                                     : sheet;
}

struct PaperChoice {
  std::optional<Media> media;
  std::string tray;
  std::string type;
  int zero_margins = 0;
};

Applied read_media_collection(const Printer& printer, const std::string& value, PaperChoice& paper) {
  const auto collections = parse_collections(value);
  if (collections.size() != 1) return Complaint{Objection::refused, "is not one collection"};
  Applied worst;
  for (const auto& [name, member] : collections.front()) {
    Applied result;
    if (name == "media-size") result = choose_media(printer, media_of_size(member), paper.media);
    if (name == "media-size-name") result = choose_media(printer, find_media(member), paper.media);
    if (name == "media-source") result = choose_word(printer.trays, member, paper.tray);
    if (name.ends_with("-margin") && member == "0") ++paper.zero_margins;
    // Clients send "stationery" whether or not it is offered.
    if (name == "media-type" && (member != "stationery" || printer.ipp.lists("media-type", member)))
      result = choose_word(printer.media_types, member, paper.type);
    if (result && (!worst || result->objection > worst->objection)) worst = result;
  }
  return worst;
}

void take_paper(Output& output, const PaperChoice& paper) {
  if (paper.media) {
    output.media = *paper.media;
    output.other_media.clear();
    output.rolls.clear();
  }
  if (!paper.tray.empty()) output.tray = paper.tray;
  if (!paper.type.empty()) output.media_type = paper.type;
}

Applied apply_media(Draft& draft, const std::string& value) {
  PaperChoice paper;
  Applied result = choose_media(draft.printer, find_media(value), paper.media);
  take_paper(draft.ticket.output, paper);
  return result;
}

Applied apply_media_collection(Draft& draft, const std::string& value) {
  PaperChoice paper;
  Applied result = read_media_collection(draft.printer, value, paper);
  take_paper(draft.ticket.output, paper);
  if (const Media& media = draft.ticket.output.media;
      paper.zero_margins == 4 && media.margins != no_margins) {
    draft.borderless = contains(draft.printer.borderless_media, media.name);
    if (!draft.borderless && !result)
      result = substitute("has no margins, and the printer needs them on that size");
  }
  if (result && result->objection == Objection::substituted)
    result->partly = paper.media || !paper.tray.empty() || !paper.type.empty();
  return result;
}

Applied read_override(const Printer& printer, const JobAttributes& members, PageOverride& entry) {
  PaperChoice paper;
  for (const auto& [name, value] : members) {
    Applied result;
    if (name == "pages" || name == "document-numbers" || name == "document-number") {
      const auto ranges = parse_page_ranges(value);
      if (!ranges) return Complaint{Objection::refused, "has a range that does not ascend"};
      (name == "pages" ? entry.pages : entry.documents) = *ranges;
    } else if (name == "media") {
      result = choose_media(printer, find_media(value), paper.media);
    } else if (name == "media-col") {
      result = read_media_collection(printer, value, paper);
    } else if (name == "orientation-requested") {
      result = apply_orientation(entry.orientation.emplace(), value);
    } else {
      result = substitute("can change only media, media-col and orientation-requested");
    }
    if (result) return result;
  }
  entry.media = paper.media;
  entry.tray = paper.tray;
  return {};
}

Applied apply_overrides(Draft& draft, const std::string& value) {
  const auto collections = parse_collections(value);
  if (collections.empty()) return Complaint{Objection::refused, "is not a list of collections"};
  for (const auto& members : collections) {
    PageOverride entry;
    if (auto complaint = read_override(draft.printer, members, entry)) return complaint;
    if ((entry.media || !entry.tray.empty()) && draft.ticket.layout.imposition != Imposition::none) {
      return Complaint{Objection::refused, "cannot change the paper within a booklet or a cut stack"};
    }
    draft.ticket.overrides.push_back(entry);
  }
  return {};
}

Applied apply_color_mode(Draft& draft, const std::string& value) {
  draft.ticket.output.gray_if_colorless = value == "auto" && draft.printer.color;
  if (value == "auto" || (value == "color" && draft.printer.color)) return {};
  if (value == "color") return substitute("was ignored, because this queue prints in monochrome");
  if (!value.ends_with("monochrome") && !value.ends_with("bi-level"))
    return Complaint{Objection::refused, "is not one of auto, color, monochrome"};
  draft.ticket.output.color_mode = ColorMode::monochrome;
  return {};
}

Applied apply_resolution(Draft& draft, const std::string& value) {
  const auto dpi = parse_resolution(value);
  if (!dpi || !contains(draft.printer.resolutions, *dpi))
    return substitute("is not a resolution of this queue");
  draft.ticket.output.resolution = *dpi;
  draft.ticket.output.resolution_named = true;
  return {};
}

Applied apply_quality(Draft& draft, const std::string& value) {
  const auto names = spelled("3", "4", "5", "draft", "normal", "high");
  const auto* found = std::find(names.begin(), names.end(), value);
  if (found == names.end()) return substitute("is not one of draft, normal, high");
  const int quality = 3 + static_cast<int>(found - names.begin()) % 3;
  if (!contains(draft.printer.qualities, quality)) return substitute("is not a quality that the printer has");
  draft.ticket.output.quality = quality;
  return {};
}

Applied apply_finishings(Draft& draft, const std::string& value) {
  std::vector<Finishing> finishings;
  std::vector<std::string> lacking;
  Complaint complaint{Objection::substituted};
  for (const auto& name : split(value, ',')) {
    const auto finishing = find_finishing(name);
    if (finishing == Finishing::none || (finishing && contains(finishings, *finishing))) continue;
    if (finishing && contains(draft.printer.finishings, *finishing)) {
      finishings.push_back(*finishing);
      continue;
    }
    lacking.push_back(finishing ? finishing_name(*finishing) : name);
    if (finishing) complaint.values.push_back(static_cast<int>(*finishing));
  }
  if (finishings.empty() && !lacking.empty()) return substitute("is more than the printer can do");
  draft.ticket.output.finishings = finishings;
  draft.names_finishings = true;
  if (lacking.empty()) return {};
  complaint.because =
      "is applied without " + clean_text(join(lacking, ", "), 80) + ", which the printer cannot do";
  complaint.partly = true;
  return complaint;
}

/// A finishing is done as its template has it, so members such as the place of each staple are passed over.
Applied apply_finishings_collection(Draft& draft, const std::string& value) {
  std::vector<std::string> templates;
  bool has_details = false;
  for (JobAttributes& members : parse_collections(value)) {
    const auto name = members.extract("finishing-template");
    if (!name) return substitute("has no finishing-template");
    templates.push_back(name.mapped());
    has_details = has_details || !members.empty();
  }
  if (templates.empty()) return substitute("is not a list of collections");
  Applied result = apply_finishings(draft, join(templates, ","));
  if (result) result->values.clear();
  if (result || !has_details) return result;
  return Complaint{Objection::substituted, "is applied by its finishing-template alone", true};
}

/// Clients send these hints as a matter of course; the default is the only behaviour there is.
Applied apply_automatic(Draft& /*draft*/, const std::string& value) {
  return value == "auto" ? Applied{} : substitute("was ignored: only auto is supported");
}

}  // namespace

std::vector<AttributeHandler> output_attributes() {
  return {
      {"media", apply_media},
      {"media-col", apply_media_collection},
      {"overrides", apply_overrides},
      {"print-color-mode", apply_color_mode},
      {"printer-resolution", apply_resolution},
      {"print-quality", apply_quality},
      {"finishings", apply_finishings},
      {"finishings-col", apply_finishings_collection},
      {"output-bin",
       [](Draft& draft, const std::string& value) {
         return choose_word(draft.printer.output_bins, value, draft.ticket.output.output_bin);
       }},
      {"print-content-optimize", apply_automatic},
      {"print-rendering-intent", apply_automatic},
  };
}

}  // namespace quire
