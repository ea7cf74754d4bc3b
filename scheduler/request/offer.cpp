#include "scheduler/request/offer.hpp"

#include <algorithm>

#include "conf/reader/section.hpp"
#include "scheduler/request/draft.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

template <class Value>
void put_first(std::vector<Value>& values, const Value& value) {
  std::erase(values, value);
  values.insert(values.begin(), value);
}

void apply_paper_overrides(Printer& printer, const PrinterOverrides& given) {
  if (given.media) {
    // The printer's own entry has its name for the size, and the margins.
    auto sizes = *given.media;
    for (Media& size : sizes) size = printer.media_known ? printer_media(printer, size).value_or(size) : size;
    printer.media = sizes;
    printer.media_known = true;
    printer.media_ranges.clear();
    printer.range_names.clear();
  }
  assign(printer.media_ready, given.media_ready);
  if (given.media || given.media_ready) printer.rolls_ready.clear();
  assign(printer.default_media, given.default_media);
  assign(printer.trays, given.trays);
  if (!given.margins) return;
  printer.margins = *given.margins;
  for (Media& media : printer.media) media.margins.reset();
  for (auto* ranges : {&printer.media_ranges, &printer.rolls_ready}) {
    for (MediaRange& range : *ranges) range.margins.reset();
  }
}

void apply_printer_overrides(Printer& printer, const PrinterOverrides& given) {
  apply_paper_overrides(printer, given);
  assign(printer.make_and_model, given.make_and_model);
  assign(printer.sides, given.sides);
  assign(printer.color, given.color);
  assign(printer.finishings, given.finishings);
  assign(printer.face_up, given.face_up);
  assign(printer.needs_gray_pages, given.gray_pages);
  assign(printer.ipp.create_job, given.create_job);
  assign(printer.resolutions, given.resolutions);
  assign(printer.raster_types, given.raster_types);
  assign(printer.sheet_back, given.sheet_back);
  for (RasterAbilities& raster : printer.rasters) {
    assign(raster.resolutions, given.resolutions);
    assign(raster.types, given.raster_types);
    assign(raster.sheet_back, given.sheet_back);
    raster.described = raster.described || (given.resolutions && given.raster_types);
  }
  // An avoided format is still better than none.
  for (const Language avoided : given.avoid_formats) {
    if (std::erase(printer.languages, avoided) > 0) printer.languages.push_back(avoided);
  }
  std::erase_if(printer.rasters, [&](const RasterAbilities& each) {
    return contains(given.avoid_formats, each.language) && !printer.languages.empty() &&
           each.language != given.language.value_or(printer.languages.front());
  });
}

/// Only PWG raster can say that its pixels are not square.
void keep_usable_resolutions(std::vector<Dpi>& resolutions, Language language) {
  if (resolutions.empty()) resolutions = {300};
  if (language == Language::pwg_raster) return;
  const Dpi first = resolutions.front();
  std::erase_if(resolutions, [](Dpi dpi) { return !dpi.square(); });
  if (resolutions.empty()) resolutions = {first.coarsest()};
}

void settle_language(Printer& printer, const Queue& queue) {
  const Language language =
      queue.printer.language.value_or(printer.languages.empty() ? Language::pdf : printer.languages.front());
  printer.languages = {language};
  for (RasterAbilities& raster : printer.rasters) {
    keep_usable_resolutions(raster.resolutions, raster.language);
    if (raster.language != language) continue;
    printer.resolutions = raster.resolutions;
    printer.raster_types = raster.types;
    printer.sheet_back = raster.sheet_back;
  }
  if (queue.resolution) printer.resolutions = {*queue.resolution};
  // A driver takes whatever its PPD names.
  keep_usable_resolutions(printer.resolutions, queue.ppd.empty() ? language : Language::pwg_raster);
  if (printer.raster_types.empty()) printer.raster_types = {RasterType::sgray_8};
  if (queue.color_mode == ColorMode::monochrome ||
      (is_raster(language) && !contains(printer.raster_types, RasterType::srgb_8))) {
    printer.color = false;
  }
}

void settle_paper(Printer& printer) {
  const auto as_offered = [&](const Media& media) {
    const Media plain{media.name, media.width, media.height, printer.margins};
    // Without a list of the printer's own, the administrator's spelling is the best there is.
    return printer.media_known ? printer_media(printer, media).value_or(plain) : plain;
  };
  for (Media& media : printer.media) media.margins = media.margins.value_or(printer.margins);
  for (MediaRange& roll : printer.rolls_ready) roll.margins = roll.margins.value_or(printer.margins);
  std::vector<Media> ready;
  for (const Media& media : printer.media_ready) {
    if (const Media offered = as_offered(media); !contains(ready, offered)) ready.push_back(offered);
  }
  printer.media_ready = ready;
  printer.default_media =
      as_offered(printer.default_media.value_or(printer.media.empty() ? Media{} : printer.media.front()));
  put_first(printer.media, *printer.default_media);
  put_first(printer.media_ready, *printer.default_media);
}

/// What the administrator names, the printer is taken to have, so it is sent although it is not listed.
void list_named_values(IppAbilities& ipp, const PrinterOverrides& given) {
  const auto list = [&](const std::string& attribute, std::string_view value) {
    if (!ipp.find(attribute, value)) (*ipp.listed)[attribute].push_back({std::string(value)});
  };
  if (!ipp.listed) return;
  for (const Sides sides : given.sides.value_or(std::vector<Sides>{})) list("sides", keyword(sides));
  for (const Finishing finishing : given.finishings.value_or(std::vector<Finishing>{}))
    list("finishings", std::to_string(static_cast<int>(finishing)));
  for (const auto& tray : given.trays.value_or(std::vector<std::string>{})) {
    list("media-source", tray);
    list("media-col", "media-size");
    list("media-col", "media-source");
  }
}

void take_presets(Printer& printer, const Queue& queue) {
  PrinterOverrides presets{.finishings = queue.finishings};
  if (queue.sides && !turns_by_hand(queue, printer, {})) {
    put_first(printer.sides, *queue.sides);
    presets.sides = {*queue.sides};
  }
  if (!queue.tray.empty()) {
    put_first(printer.trays,
              printer.ipp.find("media-source", queue.tray).value_or(ListedValue{queue.tray}).text);
    presets.trays = {queue.tray};
  }
  for (const Finishing finishing : queue.finishings) put_first(printer.finishings, finishing);
  list_named_values(printer.ipp, presets);
  // A folder has no stapler to lack: the file only records what was asked for.
  if (queue.device.transport == Transport::dir && queue.ppd.empty() && !queue.printer.finishings) {
    put_first(printer.finishings, Finishing::punch);
    put_first(printer.finishings, Finishing::staple);
  }
}

}  // namespace

std::optional<Media> printer_media(const Printer& printer, const Media& asked) {
  const auto named = std::find(printer.media.begin(), printer.media.end(), asked);
  if (named != printer.media.end()) return *named;
  if (const Media* sized = nearest_media(printer.media, asked.size())) return *sized;
  for (const MediaRange& range : printer.media_ranges) {
    if (auto custom = range.cut(asked.width, asked.height)) {
      custom->margins = custom->margins.value_or(printer.margins);
      return custom;
    }
  }
  return std::nullopt;
}

Printer with_quirks(Printer printer, const std::vector<Quirk>& quirks) {
  for (const Quirk& quirk : quirks_for(quirks, printer.make_and_model)) {
    apply_printer_overrides(printer, quirk.printer);
    list_named_values(printer.ipp, quirk.printer);
  }
  return printer;
}

Printer queue_printer(const Queue& queue, const std::optional<Printer>& asked) {
  Printer printer =
      asked && queue.ppd.empty() ? with_quirks(*asked, queue.quirks) : asked.value_or(Printer{});
  apply_printer_overrides(printer, queue.printer);
  list_named_values(printer.ipp, queue.printer);
  settle_language(printer, queue);
  settle_paper(printer);
  take_presets(printer, queue);
  return printer;
}

}  // namespace quire
