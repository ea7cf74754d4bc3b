#include "conf/settings/label_sheet.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include "conf/settings/label_catalogue.hpp"
#include "core/base/failure.hpp"
#include "core/policy/media.hpp"

namespace quire {
namespace {

constexpr int most_labels_each_way = 50;

std::optional<Point> read_millimetre_pair(const Section& section, std::string_view key) {
  const auto pair = section.numbers(key);
  if (!pair) return std::nullopt;
  if (pair->size() != 2 || std::any_of(pair->begin(), pair->end(), [](double value) {
        return std::isnan(value) || value < 0 || value > 2000;
      }))
    section.fail(key, fmt::format("\"{}\" is [across, down], each from 0 to 2000 mm.", key));
  return Point{pair->front() * points_per_millimetre, pair->back() * points_per_millimetre};
}

LabelSheet read_label_grid(const Section& section, const MergeTemplate& design) {
  if (!section.has("columns") || !section.has("rows"))
    section.fail("columns", "A sheet has a name, or columns and rows.");
  if (!design.background.empty() && !section.has("pitch"))
    section.fail("pitch", "With a background, the sheet needs pitch = [across, down].");
  const auto media = find_media(section.text("media").value_or("a4"));
  if (!media) section.fail("media", "This is not a paper size.");
  const auto columns = static_cast<int>(section.integer("columns", 1, most_labels_each_way).value_or(1));
  const auto rows = static_cast<int>(section.integer("rows", 1, most_labels_each_way).value_or(1));
  const Point pitch =
      read_millimetre_pair(section, "pitch").value_or(Point{design.size.width, design.size.height});
  const Size label = design.background.empty() ? design.size : Size{pitch.x, pitch.y};
  constexpr double slack = 0.5;
  if ((columns > 1 && pitch.x + slack < label.width) || (rows > 1 && pitch.y + slack < label.height))
    section.fail("pitch", "The pitch is less than the size of a label, so the labels would overlap.");
  const Size paper = media->size();
  const Size block{(columns - 1) * pitch.x + label.width, (rows - 1) * pitch.y + label.height};
  const Point margin = read_millimetre_pair(section, "margin")
                           .value_or(Point{std::max(0.0, paper.width - block.width) / 2,
                                           std::max(0.0, paper.height - block.height) / 2});
  if (margin.x + block.width > paper.width + slack || margin.y + block.height > paper.height + slack)
    section.fail("columns", fmt::format("{} columns and {} rows of these labels do not fit on {}.", columns,
                                        rows, media->name));
  LabelSheet sheet{paper};
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      sheet.corners.push_back({margin.x + column * pitch.x, margin.y + row * pitch.y});
  }
  return sheet;
}

}  // namespace

void read_label_sheet(const Section& section, bool has_size, MergeTemplate& design) {
  section.allow_only({"name", "media", "columns", "rows", "pitch", "margin", "start"});
  LabelSheet sheet;
  if (const auto name = section.text("name")) {
    for (const char* key : {"media", "columns", "rows", "pitch", "margin"}) {
      if (section.has(key))
        section.fail(key, fmt::format("The sheet's name gives its layout. Remove \"{}\".", key));
    }
    LabelProduct product;
    try {
      product = find_label_product(*name);
    } catch (const Failure& failure) {
      section.fail("name", failure.what());
    }
    sheet = product.sheet;
    if (!has_size) design.size = product.label;
    if (design.background.empty() && (design.size.width > product.label.width + points_per_millimetre ||
                                      design.size.height > product.label.height + points_per_millimetre)) {
      section.fail("name",
                   fmt::format("Its labels are {:.1f} by {:.1f} mm, which is less than the template's size.",
                               product.label.width / points_per_millimetre,
                               product.label.height / points_per_millimetre));
    }
  } else {
    sheet = read_label_grid(section, design);
  }
  sheet.start =
      static_cast<int>(section.integer("start", 1, static_cast<int>(sheet.corners.size())).value_or(1));
  design.sheet = std::move(sheet);
}

}  // namespace quire
