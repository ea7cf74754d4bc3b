#include "conf/settings/printer_overrides.hpp"

#include <fmt/core.h>

#include "conf/settings/values.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

std::optional<Margins> read_margins(const Section& section) {
  auto given = section.numbers("margins");
  if (!given) return std::nullopt;
  if (given->size() == 1) given->resize(4, given->front());
  std::vector<Length> edges;
  for (const double edge : *given) {
    if (edge >= 0 && edge <= 50) edges.push_back(Length::from_millimetres(edge));
  }
  if (edges.size() != 4 || given->size() != 4) {
    section.fail("margins", "\"margins\" is one number, or [top, right, bottom, left], from 0 to 50 mm.");
  }
  return Margins{edges[0], edges[1], edges[2], edges[3]};
}

std::optional<std::vector<Dpi>> read_resolutions(const Section& section) {
  const auto given = section.texts("resolutions");
  if (!given) return std::nullopt;
  std::vector<Dpi> resolutions;
  for (const auto& text : *given) {
    const auto dpi = parse_resolution(text.substr(0, text.find('.')));
    if (!dpi || !dpi->usable())
      section.fail("resolutions",
                   R"(A resolution runs from 72 to 2400 dpi, and is written 600 or "600x300".)");
    resolutions.push_back(*dpi);
  }
  return resolutions;
}

}  // namespace

std::optional<std::vector<Finishing>> read_finishings(const Section& section) {
  const auto names = section.texts("finishings");
  if (!names) return std::nullopt;
  std::vector<Finishing> finishings;
  for (const auto& name : *names) {
    const auto finishing = find_finishing(name);
    if (!finishing) {
      section.fail(
          "finishings",
          fmt::format("\"{}\" is not an IPP finishing. {}", name,
                      suggestion(name, {"staple", "staple-top-left", "punch", "fold", "saddle-stitch"})));
    }
    if (*finishing != Finishing::none) finishings.push_back(*finishing);
  }
  return finishings;
}

PrinterOverrides read_printer_keys(const Section& section, std::vector<std::string> other_keys) {
  other_keys.insert(other_keys.end(), {"make_and_model", "media", "media_ready", "margins", "sides", "color",
                                       "resolutions", "raster_types", "sheet_back", "finishings", "trays",
                                       "face_up", "gray_pages", "create_job", "avoid_formats"});
  section.allow_only(other_keys);
  for (const char* key : {"media", "sides", "resolutions", "raster_types"}) {
    if (section.has(key) && section.texts(key)->empty())
      section.fail(key, fmt::format("\"{}\" cannot be empty.", key));
  }
  return {.make_and_model = section.text("make_and_model"),
          .media = read_media_list(section, "media"),
          .media_ready = read_media_list(section, "media_ready"),
          .margins = read_margins(section),
          .sides = section.choices<Sides>("sides"),
          .color = section.flag("color"),
          .resolutions = read_resolutions(section),
          .raster_types = section.choices<RasterType>("raster_types"),
          .sheet_back = section.choice<SheetBack>("sheet_back"),
          .finishings = read_finishings(section),
          .trays = read_keywords(section, "trays"),
          .face_up = section.flag("face_up"),
          .gray_pages = section.flag("gray_pages"),
          .create_job = section.flag("create_job"),
          .avoid_formats = section.choices<Language>("avoid_formats").value_or(std::vector<Language>{})};
}

PrinterOverrides read_printer_overrides(const Section& queue) {
  PrinterOverrides given = read_printer_keys(queue.table("printer"));
  given.language = queue.choice<Language>("format");
  given.default_media = read_media(queue, "media");
  return given;
}

}  // namespace quire
