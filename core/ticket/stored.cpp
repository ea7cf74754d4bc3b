#include "core/ticket/stored.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"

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

}  // namespace nlohmann

namespace quire {

// The members' names are the stored format: renaming one takes a new version and a migration.
#define STORED NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT
STORED(Media, name, width, height)
STORED(Margins, top, right, bottom, left)
STORED(PageRange, first, last)
STORED(Color, red, green, blue)
STORED(TextStyle, font, size, color)
STORED(ClockStyle, date_format, time_format, time_zone)
STORED(Overlay, name, text, qr, image, position, style, opacity, background, outline, image_height, qr_size,
       inset, clock)
STORED(BannerLine, text, qr, image, style, align, height, space_before)
STORED(Banner, name, layout, lines, background, media, tray, clock)
STORED(Conditions, media, orientation, pages, picks, users, title, operands)
STORED(BreakRule, at, operator_name, when, only, insert, overlay, banner, file)
STORED(Layout, imposition, binding, sides, reverse, signature_sheets, back_cover, gutter, creep,
       finishing_marks, number_up, direction, scaling, orientation, shrink_for_marks)
STORED(JobFacts, id, user, identity, title, host, queue, trace)
STORED(Output, language, pjl, media, other_media, margins, resolution, color_mode, color_in_document,
       raster_type, sheet_back, tray, media_type, output_bin, quality, finishings, copies)
STORED(PageOverride, pages, documents, media, tray, orientation)
STORED(Progress, pages, sheets, copies, outcome, message)
STORED(SwitchCosts, measure, overrides)
STORED(Rect, x, y, width, height)
STORED(Size, width, height)
STORED(Frame, kind, pattern, page, box, style, least_size, wrap, align, vertical_align, opacity, background,
       default_cost)
STORED(MergeTemplate, file, background, size, frames, image_folder, encoding, item_costs, cost_table)
STORED(JobLimits, pages, impressions, page_time, processor_time, memory, output)
STORED(Ticket, job, output, layout, rules, page_ranges, overrides, copies, collate, separators, separator,
       join_documents, printer_copies_limit, media_by_page, text_encoding, merge, optimize, switch_costs, ppd,
       limits, part, progress)
STORED(Printer, make_and_model, languages, media, media_known, default_media, media_ready, margins, sides,
       color, resolutions, raster_types, sheet_back, finishings, trays, media_types, output_bins, most_copies)
#undef STORED

namespace {

constexpr int stored_version = 1;

std::string with_version(nlohmann::json value) {
  value["version"] = stored_version;
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class Value>
Value restore(std::string_view text, std::string_view what) {
  try {
    const auto json = nlohmann::json::parse(text);
    if (json.at("version").get<int>() > stored_version) throw std::runtime_error("a later Quire wrote it");
    return json.get<Value>();
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The {} cannot be read: {}.", what, error.what()));
  }
}

}  // namespace

std::string store_ticket(const Ticket& ticket) {
  return with_version(ticket);
}
Ticket restore_ticket(std::string_view json) {
  return restore<Ticket>(json, "job ticket");
}
std::string store_printer(const Printer& printer) {
  return with_version(printer);
}
Printer restore_printer(std::string_view json) {
  return restore<Printer>(json, "printer's description");
}

}  // namespace quire
