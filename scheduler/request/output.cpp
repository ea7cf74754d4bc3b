// The parts of a ticket's output that follow from the printer and from other choices.

#include <cstdlib>

#include "scheduler/request/draft.hpp"

namespace quire {
namespace {

constexpr int preferred_resolution = 600;
constexpr int normal_quality = 4;

Dpi nearest_resolution(const std::vector<Dpi>& resolutions, Dpi wanted) {
  const auto distance = [&](Dpi dpi) {
    return std::pair(std::abs(dpi.across - wanted.across) + std::abs(dpi.down - wanted.down), !dpi.square());
  };
  return *std::min_element(resolutions.begin(), resolutions.end(),
                           [&](Dpi one, Dpi other) { return distance(one) < distance(other); });
}

RasterType raster_type_for(ColorMode mode, const std::vector<RasterType>& types, Language language) {
  if (mode == ColorMode::color) return RasterType::srgb_8;
  if (contains(types, RasterType::sgray_8)) return RasterType::sgray_8;
  // Apple raster has no one-bit pixels.
  if (contains(types, RasterType::black_1) && language != Language::urf) return RasterType::black_1;
  return contains(types, RasterType::srgb_8) ? RasterType::srgb_8 : RasterType::sgray_8;
}

/// What folds and stitches sheets that are already imposed. "booklet-maker" would impose them again (PWG
/// 5100.1), so it serves only where the printer can be told not to.
std::vector<Finishing> booklet_finishings(const Printer& printer) {
  using enum Finishing;
  const auto has = [&](Finishing finishing) { return contains(printer.finishings, finishing); };
  std::vector<Finishing> steps;
  if (has(saddle_stitch)) steps.push_back(saddle_stitch);
  // A fold of no stated kind is sure to be along the spine only when it comes with the stitch.
  if (has(fold_half) || (has(fold) && has(saddle_stitch))) steps.push_back(has(fold_half) ? fold_half : fold);
  if (steps.size() < 2 && has(booklet_maker) && printer.ipp.lists("imposition-template", "none"))
    return {booklet_maker};
  return steps;
}

void settle_finishings(Draft& draft) {
  const Layout& layout = draft.ticket.layout;
  auto& finishings = draft.ticket.output.finishings;
  const bool one_signature =
      layout.imposition == Imposition::saddle_stitch && layout.signature_sheets == 0 && layout.two_sided();
  const bool by_default =
      one_signature && finishings.empty() && draft.queue.finishes_booklets && !draft.names_finishings;
  const bool would_impose_again = layout.folded() && contains(finishings, Finishing::booklet_maker) &&
                                  !draft.printer.ipp.lists("imposition-template", "none");
  if (!by_default && !would_impose_again) return;
  std::erase(finishings, Finishing::booklet_maker);
  for (const Finishing step : booklet_finishings(draft.printer)) {
    if (!contains(finishings, step)) finishings.push_back(step);
  }
}

void settle_margins(Draft& draft) {
  Output& output = draft.ticket.output;
  if (draft.borderless) {
    output.media.margins = no_margins;
    output.other_media.clear();
    output.rolls.clear();
  }
  output.margins = output.media.margins.value_or(draft.printer.margins);
}

std::optional<Output> raster_fallback_for(const Draft& draft) {
  Output output = draft.ticket.output;
  const auto& rasters = draft.printer.rasters;
  const auto raster =
      std::find_if(rasters.begin(), rasters.end(), [](const auto& each) { return each.described; });
  if (raster == rasters.end() || is_raster(output.language) || !draft.queue.ppd.empty()) return std::nullopt;
  output.language = raster->language;
  output.pjl = output.resolution_named = false;
  output.resolution = nearest_resolution(raster->resolutions, output.resolution);
  if (!contains(raster->types, RasterType::srgb_8)) output.color_mode = ColorMode::monochrome;
  output.raster_type = raster_type_for(output.color_mode, raster->types, output.language);
  output.sheet_back = raster->sheet_back;
  return output;
}

}  // namespace

Output preset_output(const Queue& queue, const Printer& printer) {
  const bool has_normal = printer.qualities.empty() || contains(printer.qualities, normal_quality);
  const bool has_no_commands = !queue.pjl && !queue.device.speaks_ipp() && queue.ppd.empty();
  return {.language = printer.languages.front(),
          .pjl = queue.pjl,
          .media = *printer.default_media,
          .other_media = printer.media_ready,
          .rolls = printer.rolls_ready,
          .resolution = nearest_resolution(printer.resolutions, preferred_resolution),
          .resolution_named = queue.resolution.has_value(),
          .color_mode = printer.color ? ColorMode::color : ColorMode::monochrome,
          .color_in_document = has_no_commands || printer.needs_gray_pages,
          .sheet_back = printer.sheet_back,
          .tray = queue.tray.empty() ? "" : printer.trays.front(),
          .quality = has_normal ? normal_quality : printer.qualities.front(),
          .finishings = queue.finishings};
}

void settle_output(Draft& draft) {
  const Printer& printer = draft.printer;
  Output& output = draft.ticket.output;
  settle_margins(draft);
  settle_finishings(draft);
  output.raster_type = raster_type_for(output.color_mode, printer.raster_types, output.language);
  const bool usual_bin = output.output_bin.empty() || output.output_bin == printer.default_bin ||
                         printer.output_bins.size() == 1;
  output.face_up = usual_bin ? printer.face_up : contains(printer.face_up_bins, output.output_bin);
  draft.ticket.raster_fallback = raster_fallback_for(draft);
}

}  // namespace quire
