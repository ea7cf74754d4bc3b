#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/printers/abilities.hpp"

namespace quire {
namespace {

/// What the printer itself says of one raster language.
struct StatedRaster {
  std::vector<Dpi> resolutions;
  std::vector<RasterType> types;
  std::optional<SheetBack> sheet_back;

  [[nodiscard]] bool described() const { return !resolutions.empty() && !types.empty(); }
};

/// Printers add, drop and confuse the endings of these attributes' names.
std::string pwg_attribute(const ReplyGroup& reply, const std::string& subject) {
  for (const char* ending : {"-supported", "", "s-supported", "-default"}) {
    for (const char* start : {"pwg-raster-document-", "pwg-raster-"}) {
      if (std::string name = start + subject + ending; reply.has(name)) return name;
    }
  }
  return "pwg-raster-document-" + subject;
}

StatedRaster stated_pwg_raster(const ReplyGroup& reply) {
  StatedRaster stated{reply.resolutions(pwg_attribute(reply, "resolution"))};
  for (std::string type : reply.keywords(pwg_attribute(reply, "type"))) {
    std::replace(type.begin(), type.end(), '-', '_');
    add_once(stated.types, from_keyword<RasterType>(type));
  }
  auto backs = reply.keywords("pwg-raster-document-sheet-back");
  if (backs.empty()) backs = reply.keywords(pwg_attribute(reply, "sheet-back"));
  // A list of several does not say which the printer needs.
  if (backs.size() == 1)
    stated.sheet_back =
        backs[0].ends_with("tumble") ? SheetBack::manual_tumble : from_keyword<SheetBack>(backs[0]);
  return stated;
}

StatedRaster stated_apple_raster(const ReplyGroup& reply) {
  StatedRaster stated;
  for (const int dpi : apple_numbers(reply, "rs")) {
    if (Dpi(dpi).usable()) add_once(stated.resolutions, Dpi(dpi));
  }
  if (is_among(apple_numbers(reply, "srgb"), 24)) stated.types.push_back(RasterType::srgb_8);
  if (is_among(apple_numbers(reply, "w"), 8)) stated.types.push_back(RasterType::sgray_8);
  for (const int mode : apple_numbers(reply, "dm")) {
    if (mode >= 1 && mode <= 4 && !stated.sheet_back) stated.sheet_back = static_cast<SheetBack>(mode - 1);
  }
  return stated;
}

/// What one raster language leaves unsaid is most likely the same as in the other.
RasterAbilities completed(Language language, const StatedRaster& own, const StatedRaster& other,
                          const Printer& printer) {
  const auto first_stated = [](const auto& first, const auto& second, const auto& third) {
    return !first.empty() ? first : !second.empty() ? second : third;
  };
  return {language, first_stated(own.resolutions, other.resolutions, printer.resolutions),
          first_stated(own.types, other.types, printer.raster_types),
          own.sheet_back.value_or(other.sheet_back.value_or(SheetBack::normal)), own.described()};
}

/// How much would have to be guessed or given up, with 0 for nothing.
int shortfall(const StatedRaster& stated, const Printer& printer) {
  const bool lacks_back = printer.sides.size() > 1 && !stated.sheet_back;
  const bool lacks_color = printer.color && !is_among(stated.types, RasterType::srgb_8);
  return (stated.described() ? 0 : 4) + (lacks_color ? 2 : 0) + (lacks_back ? 1 : 0);
}

}  // namespace

std::vector<int> apple_numbers(const ReplyGroup& reply, std::string_view prefix) {
  auto words = reply.keywords("urf-supported");
  if (words.empty()) words = split(ascii_lower(field_of(reply.text("printer-device-id"), "URF", ':')), ',');
  std::vector<int> numbers;
  for (const auto& word : words) {
    if (!word.starts_with(prefix)) continue;
    for (const auto& digits : split(word.substr(prefix.size()), '-')) {
      const auto number = parse_integer(digits);
      if (number && *number < 1 << 20) numbers.push_back(static_cast<int>(*number));
    }
  }
  return numbers;
}

void read_languages(const ReplyGroup& reply, Printer& printer) {
  std::vector<std::string> formats;
  for (const auto& format : reply.keywords("document-format-supported"))
    formats.emplace_back(trim(std::string_view(format).substr(0, format.find(';'))));
  printer.languages.clear();
  for (const auto& name : all_keywords<Language>()) {
    const Language language = *from_keyword<Language>(name);
    if (is_among(formats, std::string(mime_type(language)))) printer.languages.push_back(language);
  }
  if (const auto resolutions = reply.resolutions("printer-resolution-supported"); !resolutions.empty())
    printer.resolutions = resolutions;

  const StatedRaster pwg = stated_pwg_raster(reply);
  const StatedRaster apple = stated_apple_raster(reply);
  const auto rank = [&](Language language) {
    return !is_raster(language) ? 0 : shortfall(language == Language::urf ? apple : pwg, printer);
  };
  std::sort(printer.languages.begin(), printer.languages.end(), [&](Language one, Language other) {
    return std::pair(rank(one), one) < std::pair(rank(other), other);
  });
  for (const Language language : printer.languages) {
    if (language == Language::pwg_raster) printer.rasters.push_back(completed(language, pwg, apple, printer));
    if (language == Language::urf) printer.rasters.push_back(completed(language, apple, pwg, printer));
  }
  if (printer.rasters.empty()) return;
  // These serve a queue whose format is a raster that the printer does not list.
  printer.raster_types = printer.rasters.front().types;
  printer.sheet_back = printer.rasters.front().sheet_back;
  if (is_raster(printer.languages.front()) || !reply.has("printer-resolution-supported"))
    printer.resolutions = printer.rasters.front().resolutions;
}

}  // namespace quire
