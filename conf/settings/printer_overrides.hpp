#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/policy/printer.hpp"

namespace quire {

class Section;

/// What the conf file says of a printer: a queue's `format` and `media`, and `[queue.NAME.printer]`.
struct PrinterOverrides {
  std::optional<Language> language;
  std::optional<Media> default_media;
  std::optional<std::string> make_and_model;
  std::optional<std::vector<Media>> media;
  std::optional<std::vector<Media>> media_ready;
  std::optional<Margins> margins;
  std::optional<std::vector<Sides>> sides;
  std::optional<bool> color;
  std::optional<std::vector<Dpi>> resolutions;
  std::optional<std::vector<RasterType>> raster_types;
  std::optional<SheetBack> sheet_back;
  std::optional<std::vector<Finishing>> finishings;
  std::optional<std::vector<std::string>> trays;
  std::optional<bool> face_up;
  std::optional<bool> gray_pages;
  std::optional<bool> create_job;
  std::vector<Language> avoid_formats;
};

PrinterOverrides read_printer_overrides(const Section& queue);

/// Reads a table of the keys of `[queue.NAME.printer]`. The caller reads its `other_keys`.
PrinterOverrides read_printer_keys(const Section& section, std::vector<std::string> other_keys = {});

/// Reads the `finishings` key, leaving out the value "none".
std::optional<std::vector<Finishing>> read_finishings(const Section& section);

}  // namespace quire
