#pragma once

#include <optional>

#include "conf/settings/queue.hpp"
#include "core/policy/printer.hpp"

namespace quire {

/// The printer's answer, corrected by those of the quirks that match its model.
Printer with_quirks(Printer printer, const std::vector<Quirk>& quirks);

/// The printer as a queue has it: its own answer, if there is one, under the quirks and the conf file's
/// overrides. The result has one language, a default medium that is among `media` and `media_ready`, and only
/// the colour and resolutions that the queue allows. Its `resolutions`, `raster_types` and `sheet_back` are
/// that language's, and each size has its margins.
Printer queue_printer(const Queue& queue, const std::optional<Printer>& asked = std::nullopt);

/// Returns the printer's own media for a size: one that it lists, or else one within its custom ranges.
std::optional<Media> printer_media(const Printer& printer, const Media& asked);

}  // namespace quire
