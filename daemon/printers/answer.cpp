#include "daemon/printers/answer.hpp"

#include <cups/cups.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/ipp/bytes.hpp"
#include "core/ipp/framing.hpp"
#include "daemon/printers/reply_group.hpp"

namespace quire {
namespace {

using OwnedIpp = std::unique_ptr<ipp_t, decltype(&ippDelete)>;

constexpr int widest_margin = 5000;

constexpr std::array wanted_attributes{"copies-supported",
                                       "color-supported",
                                       "document-format-supported",
                                       "finishings-supported",
                                       "marker-colors",
                                       "marker-levels",
                                       "marker-names",
                                       "marker-types",
                                       "media-bottom-margin-supported",
                                       "media-col-default",
                                       "media-col-ready",
                                       "media-default",
                                       "media-left-margin-supported",
                                       "media-ready",
                                       "media-right-margin-supported",
                                       "media-source-supported",
                                       "media-supported",
                                       "media-top-margin-supported",
                                       "media-type-supported",
                                       "multiple-document-handling-supported",
                                       "output-bin-supported",
                                       "print-color-mode-supported",
                                       "printer-make-and-model",
                                       "printer-resolution-supported",
                                       "printer-state",
                                       "printer-state-message",
                                       "printer-state-reasons",
                                       "printer-supply",
                                       "printer-supply-description",
                                       "pwg-raster-document-resolution-supported",
                                       "pwg-raster-document-sheet-back",
                                       "pwg-raster-document-type-supported",
                                       "sides-supported",
                                       "urf-supported"};

template <class Value>
bool has(const std::vector<Value>& values, const std::type_identity_t<Value>& value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

template <class Value>
void add_once(std::vector<Value>& values, const std::optional<Value>& value) {
  if (value && !has(values, *value)) values.push_back(*value);
}

std::vector<Media> media_in(const ReplyGroup& reply, const std::string& names,
                            const std::string& collections) {
  std::vector<Media> media;
  for (const auto& name : reply.texts(names)) {
    const bool is_bound = name.find("_min_") != std::string::npos || name.find("_max_") != std::string::npos;
    if (!is_bound) add_once(media, find_media(name));
  }
  if (!media.empty()) return media;
  for (const auto& collection : reply.collections(collections)) {
    for (const auto& size : collection.collections("media-size")) {
      add_once(media, find_media(Length{size.largest("x-dimension").value_or(0)},
                                 Length{size.largest("y-dimension").value_or(0)}));
    }
  }
  return media;
}

/// The default paper's own margin, unless that is a borderless one; else the widest of any paper.
Length margin_in(const ReplyGroup& reply, std::string_view edge) {
  const std::string name = fmt::format("media-{}-margin", edge);
  const auto defaults = reply.collections("media-col-default");
  auto margin = defaults.empty() ? std::nullopt : defaults.front().largest(name);
  if (margin.value_or(0) <= 0) margin = reply.largest(name + "-supported");
  return {std::clamp(margin.value_or(Margins{}.top.hundredths), 0, widest_margin)};
}

void read_paper(const ReplyGroup& reply, Printer& printer) {
  const auto media = media_in(reply, "media-supported", "");
  printer.media_known = !media.empty();
  if (printer.media_known) printer.media = media;
  const auto defaults = media_in(reply, "media-default", "media-col-default");
  if (!defaults.empty()) printer.default_media = defaults.front();
  printer.media_ready = media_in(reply, "media-ready", "media-col-ready");
  printer.margins = {margin_in(reply, "top"), margin_in(reply, "right"), margin_in(reply, "bottom"),
                     margin_in(reply, "left")};
  printer.trays = reply.words("media-source-supported");
  printer.media_types = reply.words("media-type-supported");
  printer.output_bins = reply.words("output-bin-supported");
}

/// "urf-supported" holds words such as SRGB24, W8, RS300-600 and DM3.
void read_apple_raster(const ReplyGroup& reply, Printer& printer) {
  for (const auto& word : reply.texts("urf-supported")) {
    if (word == "SRGB24") printer.raster_types.push_back(RasterType::srgb_8);
    if (word == "W8" || word.starts_with("W8-")) printer.raster_types.push_back(RasterType::sgray_8);
    if (word.size() == 3 && word >= "DM1" && word <= "DM4")
      printer.sheet_back = static_cast<SheetBack>(word[2] - '1');
    if (!word.starts_with("RS")) continue;
    for (const auto& dpi : split(word.substr(2), '-'))
      printer.resolutions.push_back(
          static_cast<int>(std::clamp<std::int64_t>(parse_integer(dpi).value_or(0), 0, 1 << 20)));
  }
}

void read_languages(const ReplyGroup& reply, Printer& printer) {
  const auto formats = split(ascii_lower(join(reply.texts("document-format-supported"), ",")), ',');
  printer.languages.clear();
  for (const auto& name : all_keywords<Language>()) {
    const Language language = *from_keyword<Language>(name);
    if (has(formats, std::string(mime_type(language)))) printer.languages.push_back(language);
  }
  printer.raster_types.clear();
  printer.resolutions.clear();
  if (has(printer.languages, Language::pwg_raster)) {
    for (const auto& type : reply.texts("pwg-raster-document-type-supported"))
      add_once(printer.raster_types, from_keyword<RasterType>(type));
    printer.resolutions = reply.numbers("pwg-raster-document-resolution-supported");
    printer.sheet_back =
        from_keyword<SheetBack>(reply.text("pwg-raster-document-sheet-back")).value_or(SheetBack::normal);
  } else if (has(printer.languages, Language::urf)) {
    read_apple_raster(reply, printer);
  }
  if (printer.resolutions.empty()) printer.resolutions = reply.numbers("printer-resolution-supported");
  std::erase_if(printer.resolutions, [](int dpi) { return dpi < 72 || dpi > 2400; });
  if (printer.resolutions.empty()) printer.resolutions = Printer{}.resolutions;
  if (printer.raster_types.empty()) printer.raster_types = Printer{}.raster_types;
}

Printer printer_in(const ReplyGroup& reply) {
  Printer printer{.make_and_model = reply.text("printer-make-and-model")};
  read_languages(reply, printer);
  read_paper(reply, printer);
  printer.sides = {Sides::one_sided};
  for (const auto& sides : reply.texts("sides-supported"))
    add_once(printer.sides, from_keyword<Sides>(sides));
  printer.color =
      reply.largest("color-supported").value_or(has(reply.texts("print-color-mode-supported"), "color")) != 0;
  for (const int number : reply.numbers("finishings-supported"))
    add_once(printer.finishings, find_finishing(std::to_string(number)));
  std::erase(printer.finishings, Finishing::none);
  const auto handling = reply.texts("multiple-document-handling-supported");
  if (has(handling, "separate-documents-collated-copies"))
    printer.most_copies = std::max(1, reply.largest("copies-supported").value_or(1));
  return printer;
}

/// "printer-supply" (PWG 5100.13) has values such as
/// "type=toner;maxcapacity=100;level=75;colorantname=black;".
Supply supply_from(const std::string& description, const std::string& fields) {
  Supply supply{.name = description};
  std::int64_t level = -1;
  std::int64_t capacity = 100;
  for (const auto& field : split(fields, ';')) {
    const auto pair = split(field, '=');
    if (pair.size() != 2) continue;
    if (pair[0] == "type") supply.type = pair[1];
    if (pair[0] == "colorantname") supply.color = pair[1];
    if (pair[0] == "level") level = std::min<std::int64_t>(parse_integer(pair[1]).value_or(-1), 1 << 30);
    if (pair[0] == "maxcapacity") capacity = parse_integer(pair[1]).value_or(0);
  }
  if (level >= 0 && capacity > 0)
    supply.level = static_cast<int>(std::min<std::int64_t>(100 * level / capacity, 100));
  return supply;
}

std::vector<Supply> supplies_in(const ReplyGroup& reply) {
  auto names = reply.texts("marker-names");
  auto types = reply.texts("marker-types");
  auto colors = reply.texts("marker-colors");
  auto levels = reply.numbers("marker-levels");
  types.resize(names.size());
  colors.resize(names.size());
  levels.resize(names.size(), -1);
  std::vector<Supply> supplies;
  supplies.reserve(names.size());
  for (std::size_t index = 0; index < names.size(); ++index)
    supplies.push_back({names[index], types[index], colors[index], std::clamp(levels[index], -3, 100)});
  if (!supplies.empty()) return supplies;

  const auto fields = reply.texts("printer-supply");
  names = reply.texts("printer-supply-description");
  names.resize(fields.size(), "Supply");
  for (std::size_t index = 0; index < fields.size(); ++index) {
    Supply supply = supply_from(names[index], fields[index]);
    // In the terms of "marker-types" and "marker-colors".
    std::string type;
    for (const char letter : supply.type)
      type += letter >= 'A' && letter <= 'Z' ? "-" + ascii_lower({&letter, 1}) : std::string(1, letter);
    supply.type = type;
    const std::string& color = supply.color;
    supply.color = color == "black"     ? "#000000"
                   : color == "cyan"    ? "#00FFFF"
                   : color == "magenta" ? "#FF00FF"
                   : color == "yellow"  ? "#FFFF00"
                                        : "none";
    supplies.push_back(supply);
  }
  return supplies;
}

}  // namespace

std::string printer_question(const std::string& uri, int version) {
  const OwnedIpp request(ippNewRequest(IPP_OP_GET_PRINTER_ATTRIBUTES), ippDelete);
  ippSetVersion(request.get(), version / 10, version % 10);
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", nullptr, uri.c_str());
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr, "quire");
  ippAddStrings(request.get(), IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                wanted_attributes.size(), nullptr, wanted_attributes.data());
  return encode_ipp(request.get());
}

int reply_status(std::string_view reply) {
  return reply.size() < 4 ? -1
                          : static_cast<unsigned char>(reply[2]) << 8 | static_cast<unsigned char>(reply[3]);
}

PrinterAnswer read_printer_answer(std::string_view reply) {
  const auto framed = IppFraming().walk(reply);
  if (framed == IppFraming::State::too_large || framed == IppFraming::State::too_deep)
    throw Failure("its reply is too large, or nested too deeply");
  const int status = reply_status(reply);
  const OwnedIpp message(ippNew(), ippDelete);
  if (framed != IppFraming::State::complete || !decode_ipp(reply, message.get()))
    throw Failure("its reply is not well-formed IPP");
  if (status > IPP_STATUS_ERROR_CUPS_UPGRADE_REQUIRED)
    throw Failure(fmt::format("it replied with status {:#x}", status));
  if (status == IPP_STATUS_ERROR_NOT_FOUND)
    throw Failure("it has no printer at that path; most are at /ipp/print");
  if (status >= IPP_STATUS_REDIRECTION_OTHER_SITE)
    throw Failure(fmt::format("it replied {}", ippErrorString(static_cast<ipp_status_t>(status))));
  const ReplyGroup group(message.get());
  if (group.texts("document-format-supported").empty()) throw Failure("its reply names no document formats");
  return {printer_in(group),
          {group.largest("printer-state") == IPP_PSTATE_STOPPED, group.words("printer-state-reasons"),
           group.text("printer-state-message"), supplies_in(group)}};
}

}  // namespace quire
