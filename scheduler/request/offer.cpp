#include "scheduler/request/offer.hpp"

#include <algorithm>

#include "conf/reader/section.hpp"

namespace quire {
namespace {

template <class Value>
void put_first(std::vector<Value>& values, const Value& value) {
  std::erase(values, value);
  values.insert(values.begin(), value);
}

}  // namespace

Printer queue_printer(const Queue& queue, const std::optional<Printer>& asked) {
  Printer printer = asked.value_or(Printer{});
  const PrinterOverrides& given = queue.printer;
  const auto best = std::min_element(printer.languages.begin(), printer.languages.end());
  printer.languages = {given.language.value_or(best == printer.languages.end() ? Language::pdf : *best)};
  assign(printer.make_and_model, given.make_and_model);
  assign(printer.media, given.media);
  printer.media_known = printer.media_known || given.media;
  assign(printer.media_ready, given.media_ready);
  assign(printer.margins, given.margins);
  assign(printer.sides, given.sides);
  assign(printer.color, given.color);
  assign(printer.resolutions, given.resolutions);
  assign(printer.raster_types, given.raster_types);
  assign(printer.sheet_back, given.sheet_back);
  assign(printer.finishings, given.finishings);
  assign(printer.trays, given.trays);

  assign(printer.default_media, given.default_media);
  if (!printer.default_media) printer.default_media = printer.media.empty() ? Media{} : printer.media.front();
  put_first(printer.media, *printer.default_media);
  put_first(printer.media_ready, *printer.default_media);

  // What the administrator presets, the printer is taken to have.
  if (queue.resolution) printer.resolutions = {*queue.resolution};
  if (printer.resolutions.empty()) printer.resolutions = {300};
  if (printer.raster_types.empty()) printer.raster_types = {RasterType::sgray_8};
  if (queue.sides) put_first(printer.sides, *queue.sides);
  if (!queue.tray.empty()) put_first(printer.trays, queue.tray);
  for (const Finishing finishing : queue.finishings) put_first(printer.finishings, finishing);
  // A folder has no stapler to lack: the file only records what was asked for.
  if (queue.device.transport == Transport::dir && queue.ppd.empty() && !given.finishings) {
    put_first(printer.finishings, Finishing::punch);
    put_first(printer.finishings, Finishing::staple);
  }
  const bool takes_color_raster =
      std::count(printer.raster_types.begin(), printer.raster_types.end(), RasterType::srgb_8) > 0;
  if (queue.color_mode == ColorMode::monochrome ||
      (is_raster(printer.languages.front()) && !takes_color_raster)) {
    printer.color = false;
  }
  return printer;
}

}  // namespace quire
