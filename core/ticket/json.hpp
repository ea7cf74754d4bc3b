// How policy values are written in JSON. The members' names are the stored format: renaming one takes a new
// version and a migration. A member that a stored value lacks gets its default, so adding one does not.

#pragma once

#include <nlohmann/json.hpp>
#include "core/ticket/ticket.hpp"

namespace nlohmann {

template <class Value>
struct adl_serializer<std::optional<Value>> {
  static void to_json(json& out, const std::optional<Value>& value) { out = value ? json(*value) : json(); }
  static void from_json(const json& in, std::optional<Value>& value) {
    value = in.is_null() ? std::nullopt : std::optional(in.get<Value>());
  }
};

template <quire::Spelled Enum>
struct adl_serializer<Enum> {
  static void to_json(json& out, Enum value) { out = quire::keyword(value); }
  static void from_json(const json& in, Enum& value) {
    value = quire::from_keyword<Enum>(in.get<std::string>()).value();
  }
};

template <>
struct adl_serializer<std::chrono::seconds> {
  static void to_json(json& out, std::chrono::seconds value) { out = value.count(); }
  static void from_json(const json& in, std::chrono::seconds& value) {
    value = std::chrono::seconds(in.get<std::int64_t>());
  }
};

template <>
struct adl_serializer<quire::Length> {
  static void to_json(json& out, quire::Length value) { out = value.hundredths; }
  static void from_json(const json& in, quire::Length& value) { value.hundredths = in.get<int>(); }
};

/// A square resolution is one number, and any other is a pair.
template <>
struct adl_serializer<quire::Dpi> {
  static void to_json(json& out, quire::Dpi value) {
    out = value.square() ? json(value.across) : json::array({value.across, value.down});
  }
  static void from_json(const json& in, quire::Dpi& value) {
    value = in.is_array() ? quire::Dpi(in.at(0).get<int>(), in.at(1).get<int>()) : quire::Dpi(in.get<int>());
  }
};

}  // namespace nlohmann

#define QUIRE_STORED NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT

namespace quire {

QUIRE_STORED(Margins, top, right, bottom, left)
QUIRE_STORED(Media, name, width, height, margins)
QUIRE_STORED(MediaRange, least_width, most_width, least_height, most_height, margins)
QUIRE_STORED(PageRange, first, last)
QUIRE_STORED(Color, red, green, blue)
QUIRE_STORED(TextStyle, font, size, color)
QUIRE_STORED(ClockStyle, date_format, time_format, time_zone)
QUIRE_STORED(Overlay, name, text, qr, image, position, style, opacity, background, outline, image_height,
             qr_size, inset, clock)
QUIRE_STORED(BannerLine, text, qr, image, style, align, height, space_before)
QUIRE_STORED(Banner, name, layout, lines, background, media, tray, clock, language)
QUIRE_STORED(Conditions, media, orientation, pages, picks, users, title, operands)
QUIRE_STORED(BreakRule, at, operator_name, when, only, insert, overlay, banner, file)
QUIRE_STORED(TextMargins, top, right, bottom, left)
QUIRE_STORED(Layout, imposition, binding, sides, reverse, signature_sheets, back_cover, gutter, creep,
             finishing_marks, number_up, direction, scaling, orientation, shrink_for_marks, page_set,
             characters_per_inch, lines_per_inch, text_margins, border, mirror)
QUIRE_STORED(JobFacts, id, user, identity, title, host, queue, trace, printer, cost)
QUIRE_STORED(Output, language, pjl, media, other_media, rolls, margins, resolution, resolution_named,
             color_mode, color_in_document, raster_type, sheet_back, tray, media_type, output_bin, face_up,
             quality, finishings, copies)
QUIRE_STORED(ListedValue, text, is_name)
QUIRE_STORED(IppAbilities, create_job, media_overrides, largest_pdf, version, listed, measured_media)
QUIRE_STORED(ManualDuplex, sides, refeed)
QUIRE_STORED(PageOverride, pages, documents, media, tray, orientation)
QUIRE_STORED(Progress, pages, sheets, copies, outcome, message)
QUIRE_STORED(SwitchCosts, measure, overrides)
QUIRE_STORED(Rect, x, y, width, height)
QUIRE_STORED(Size, width, height)
QUIRE_STORED(Frame, kind, pattern, page, box, style, least_size, wrap, align, vertical_align, opacity,
             background, default_cost, keep_empty_lines, caption)
QUIRE_STORED(Point, x, y)
QUIRE_STORED(LabelSheet, paper, corners, start)
QUIRE_STORED(MergeTemplate, file, background, size, frames, image_folder, encoding, item_costs, cost_table,
             sheet)
QUIRE_STORED(JobLimits, pages, impressions, page_time, processor_time, memory, output)

}  // namespace quire
