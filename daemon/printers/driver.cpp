#include "daemon/printers/driver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/printers/driver_filters.hpp"
#include "daemon/printers/ppd_features.hpp"
#include "daemon/printers/ppd_finishings.hpp"
#include "daemon/printers/ppd_paper.hpp"
#include "daemon/printers/ppd_selection.hpp"

namespace quire {
namespace {

std::optional<PpdSettings> named_choice(const Ppd& ppd, std::string_view name, std::string_view choice) {
  const PpdOption* option = ppd.find({name});
  if (option == nullptr) return std::nullopt;
  for (const PpdChoice& each : option->choices) {
    if (ascii_lower(each.name) == ascii_lower(choice)) return PpdSettings{{option->name, each.name}};
  }
  return std::nullopt;
}

std::vector<std::string> keywords_in(const PpdKeywords& values) {
  std::vector<std::string> words;
  for (const auto& value : values) {
    if (std::count(words.begin(), words.end(), value.keyword) == 0) words.push_back(value.keyword);
  }
  return words;
}

/// Of the ways to ask for a finishing, the best that fits the selection, or null. One that the installed
/// accessories can do comes before any other.
const PpdSettings* best_way(const PpdFinishings& known, Finishing finishing, const PpdSelection& selection) {
  const auto ways = known.find(finishing);
  if (ways == known.end()) return nullptr;
  const PpdSettings* best = nullptr;
  for (const PpdSettings& way : ways->second) {
    if (selection.forbids(way)) continue;
    if (!selection.needs_accessory(way)) return &way;
    if (best == nullptr) best = &way;
  }
  return best;
}

/// A vendor's PPD comes with every accessory marked as missing, whatever the printer has. So a finishing is
/// offered all the same, unless it is one that booklets get without anybody asking for it.
std::vector<Finishing> offered_finishings(const Ppd& ppd, const Media& media) {
  PpdSelection selection(ppd);
  selection.forbid_imposing();
  PpdSelection booklet = selection;
  // Some finishers stitch only what the printer's own booklet mode has imposed, in place of plain duplex.
  booklet.choose(sides_settings(ppd, Sides::short_edge).value_or(PpdSettings{}));
  const PpdFinishings known = finishings_of(ppd, media);
  std::vector<Finishing> offered;
  for (const auto& [finishing, ways] : known) {
    const bool for_booklets = stitches_on_fold(finishing) || folds_in_half(finishing);
    const PpdSettings* way = best_way(known, finishing, for_booklets ? booklet : selection);
    if (way == nullptr || (for_booklets && (selection.needs_accessory(*way) || has_no_finisher(ppd))))
      continue;
    offered.push_back(finishing);
  }
  return offered;
}

void choose_finishings(const Ppd& ppd, const Ticket& ticket, PpdSelection& selection, Driver& driver) {
  std::vector<Finishing> asked = ticket.output.finishings;
  if (asked.empty()) return;
  const PpdFinishings known = finishings_of(ppd, ticket.output.media);
  std::stable_partition(asked.begin(), asked.end(), stitches_on_fold);
  bool stitched = false;
  for (const Finishing finishing : asked) {
    // A saddle stitcher folds by itself, and PPDs forbid asking for both.
    if (stitched && (stitches_on_fold(finishing) || folds_in_half(finishing))) continue;
    const PpdSettings* way = best_way(known, finishing, selection);
    if (way == nullptr) {
      driver.warnings.push_back(
          fmt::format("finishings={} was left out, because the PPD {}.", finishing_name(finishing),
                      known.contains(finishing) ? "does not allow it with this job's paper or other options"
                                                : "has no option for it"));
      continue;
    }
    selection.choose(*way);
    stitched = stitched || stitches_on_fold(finishing);
    if (!folds_in_half(finishing) || ticket.layout.imposition != Imposition::saddle_stitch) continue;
    if (const PpdSettings nested = nested_fold_settings(ppd); !selection.forbids(nested))
      selection.choose(nested);
  }
}

void choose_options(const Ppd& ppd, const Ticket& ticket, Driver& driver) {
  const Output& output = ticket.output;
  PpdSelection selection(ppd);
  const auto offer = [&](const std::optional<PpdSettings>& settings) {
    if (settings) selection.choose(*settings);
  };
  const auto demand = [&](const std::optional<PpdSettings>& settings, std::string_view name,
                          std::string_view value) {
    if (!settings)
      throw Failure::of_policy(fmt::format("{} has no option for {}={}.", ticket.ppd.string(), name, value));
    selection.choose(*settings);
  };
  demand(paper_settings(ppd, output.media), "media", output.media.name);
  const auto sides = sides_settings(ppd, ticket.layout.sides);
  ticket.layout.two_sided() ? demand(sides, "sides", keyword(ticket.layout.sides)) : offer(sides);
  if (!output.tray.empty() && output.tray != "auto")
    demand(keyword_settings(trays_of(ppd), output.tray), "media-source", output.tray);
  offer(keyword_settings(media_types_of(ppd), output.media_type));
  if (const auto bin = keyword_settings(bins_of(ppd), output.output_bin)) {
    selection.choose(*bin);
    if (stacks_face_up(ppd, *bin) != stacks_face_up(ppd, {})) driver.face_up = stacks_face_up(ppd, *bin);
  }
  const auto color = color_settings(ppd, output.color_mode);
  offer(color);
  driver.needs_grey_pages = ppd.color && output.color_mode == ColorMode::monochrome && !color;
  offer(named_choice(ppd, "Resolution", fmt::format("{}dpi", output.resolution.text())));
  if (output.quality != Output{}.quality)
    offer(named_choice(ppd, "cupsPrintQuality", output.quality == 3 ? "Draft" : "High"));
  if (ticket.layout.imposition != Imposition::none || !output.finishings.empty()) selection.forbid_imposing();
  choose_finishings(ppd, ticket, selection, driver);
  for (auto& warning : selection.settle()) driver.warnings.push_back(std::move(warning));
  // The sheets are laid out and in order already, so the converters are not to scale or reverse them.
  driver.options = "print-scaling=none OutputOrder=Normal " + selection.options();
}

}  // namespace

Printer printer_from_ppd(const std::filesystem::path& ppd) {
  const Ppd file = read_ppd(ppd);
  choose_filters(file, ppd);
  Printer printer{.make_and_model = file.make_and_model,
                  .media = {},
                  .media_known = !file.custom_sizes,
                  .sides = {Sides::one_sided},
                  .color = file.color,
                  .trays = keywords_in(trays_of(file)),
                  .media_types = keywords_in(media_types_of(file)),
                  .output_bins = keywords_in(bins_of(file))};
  const PpdOption* sizes = file.find({"PageSize"});
  for (const auto& paper : file.papers) {
    if (paper_for(file, paper.media) == &paper) printer.media.push_back(paper.media);
    if (sizes == nullptr || paper.name != sizes->preset) continue;
    printer.default_media = paper.media;
    printer.margins = paper.margins;
  }
  for (const Sides sides : {Sides::long_edge, Sides::short_edge}) {
    if (sides_settings(file, sides)) printer.sides.push_back(sides);
  }
  printer.finishings = offered_finishings(file, printer.default_media.value_or(Media{}));
  printer.face_up = stacks_face_up(file, {});
  if (const PpdOption* resolution = file.find({"Resolution"})) {
    const auto dpi =
        parse_integer(resolution->preset.substr(0, resolution->preset.find_first_of("xd"))).value_or(0);
    if (dpi >= 72 && dpi <= 2400) printer.resolutions = {static_cast<int>(dpi)};
  }
  return printer;
}

std::vector<std::string> finishings_without_option(const std::filesystem::path& ppd,
                                                   const std::vector<Finishing>& finishings) {
  if (finishings.empty()) return {};
  const Ppd file = read_ppd(ppd);
  PpdSelection selection(file);
  selection.forbid_imposing();
  const PpdFinishings known = finishings_of(file, {});
  std::vector<std::string> sentences;
  for (const Finishing finishing : finishings) {
    if (best_way(known, finishing, selection) != nullptr) continue;
    sentences.push_back(fmt::format("{} has no option for finishings={}, so jobs print without it.",
                                    ppd.string(), finishing_name(finishing)));
  }
  return sentences;
}

Driver plan_driver(const Ticket& ticket) {
  const Ppd ppd = read_ppd(ticket.ppd);
  Driver driver = choose_filters(ppd, ticket.ppd);
  choose_options(ppd, ticket, driver);
  return driver;
}

}  // namespace quire
