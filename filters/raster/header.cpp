#include "filters/raster/header.hpp"

#include <cups/raster.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <memory>

#include "core/base/byte_callbacks.hpp"
#include "core/base/failure.hpp"
#include "core/base/raw_value.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

using namespace std::string_view_literals;
using RasterStream = std::unique_ptr<cups_raster_t, void (*)(cups_raster_t*)>;

constexpr unsigned most_pixels_per_side = 200000;
constexpr unsigned highest_resolution = 9600;
constexpr unsigned flipped = 0xffffffff;
constexpr std::size_t apple_width_offset = 12;
// Indices in `cupsInteger`.
constexpr int cross_feed_transform = 1;
constexpr int feed_transform = 2;
constexpr int print_quality = 8;

Colorants colorants_of(unsigned space) {
  switch (space) {
    case CUPS_CSPACE_W:
    case CUPS_CSPACE_SW:
      return Colorants::gray;
    case CUPS_CSPACE_RGB:
    case CUPS_CSPACE_SRGB:
    case CUPS_CSPACE_ADOBERGB:
      return Colorants::rgb;
    case CUPS_CSPACE_K:
      return Colorants::black;
    case CUPS_CSPACE_CMYK:
      return Colorants::cmyk;
    default:
      throw Failure(reason::unknown_format,
                    fmt::format("The raster's colour space ({}) is not grey, RGB, black or CMYK.", space));
  }
}

/// PWG 5102.4 table 7.
unsigned media_position(const std::string& tray) {
  const auto names = spelled("auto", "main", "alternate", "large-capacity", "manual", "envelope", "disc",
                             "photo", "hagaki", "main-roll", "alternate-roll", "top", "middle", "bottom",
                             "side", "left", "right", "center", "rear", "by-pass-tray");
  const auto* found = std::find(names.begin(), names.end(), tray);
  if (found != names.end()) return static_cast<unsigned>(found - names.begin());
  const auto number = parse_integer(tray.substr(tray.find('-') + 1)).value_or(0);
  if (tray.starts_with("tray-") && number >= 1 && number <= 20) return static_cast<unsigned>(19 + number);
  return tray.starts_with("roll-") && number >= 1 && number <= 10 ? static_cast<unsigned>(39 + number) : 0;
}

}  // namespace

std::size_t stream_header_size(Language language) {
  return language == Language::urf ? 12 : 4;
}

std::size_t page_header_size(Language language) {
  return language == Language::urf ? 32 : sizeof(cups_page_header2_t);
}

Flips flips_for_back(SheetBack sheet_back, Sides sides) {
  // A back that is printed on a pile turned by hand is a front to the printer.
  if (sides == Sides::one_sided) return {};
  const bool long_edge = sides == Sides::long_edge;
  switch (sheet_back) {
    case SheetBack::flipped:
      return {!long_edge, long_edge};
    case SheetBack::rotated:
      return {long_edge, long_edge};
    case SheetBack::manual_tumble:
      return {!long_edge, !long_edge};
    default:
      return {};
  }
}

PageHeader read_page_header(Language language, std::string_view bytes) {
  // libcups allocates a row of whatever length the header claims.
  const std::size_t row_field =
      language == Language::urf ? apple_width_offset : offsetof(cups_page_header2_t, cupsBytesPerLine);
  if (bytes.at(row_field) != 0 || static_cast<unsigned char>(bytes.at(row_field + 1)) > 0x1f) {
    throw Failure(reason::unprintable,
                  fmt::format("A raster page is past the limit of {} pixels a side.", most_pixels_per_side));
  }
  const std::string stream =
      std::string(language == Language::urf ? "UNIRAST\0\0\0\0\1"sv : "RaS2"sv) + std::string(bytes);
  std::string_view rest = stream;
  const RasterStream raster(cupsRasterOpenIO(take_bytes, &rest, CUPS_RASTER_READ), cupsRasterClose);
  cups_page_header2_t header{};
  if (!raster || cupsRasterReadHeader2(raster.get(), &header) == 0) {
    throw Failure(reason::broken_document, "A raster page's header is damaged.");
  }
  const auto within = [](unsigned value, unsigned most) { return value >= 1 && value <= most; };
  if (!within(header.cupsWidth, most_pixels_per_side) || !within(header.cupsHeight, most_pixels_per_side) ||
      !within(header.HWResolution[0], highest_resolution) ||
      !within(header.HWResolution[1], highest_resolution)) {
    throw Failure(
        reason::unprintable,
        fmt::format(
            "A raster page of {} by {} pixels at {} dpi is past the limit of {} pixels a side and {} dpi.",
            header.cupsWidth, header.cupsHeight, header.HWResolution[0], most_pixels_per_side,
            highest_resolution));
  }
  const PixelType type{colorants_of(raw_value(header.cupsColorSpace)),
                       static_cast<int>(header.cupsBitsPerColor)};
  const RasterShape shape{static_cast<int>(header.cupsWidth), static_cast<int>(header.cupsHeight),
                          static_cast<int>(header.HWResolution[0]), static_cast<int>(header.HWResolution[1]),
                          type};
  const bool known_depth = type.bits == 8 || type.bits == 16 || (type.bits == 1 && type.channels() == 1);
  if (!known_depth || raw_value(header.cupsColorOrder) != CUPS_ORDER_CHUNKED ||
      header.cupsBytesPerLine != shape.row_bytes()) {
    throw Failure(reason::broken_document,
                  "A raster page's header does not agree with itself about the size of a row.");
  }
  if (language == Language::urf) return {shape, {}};
  return {
      shape,
      {header.cupsInteger[cross_feed_transform] == flipped, header.cupsInteger[feed_transform] == flipped}};
}

std::string write_page_header(const Output& output, Sides sides, const PageHeader& page, bool first) {
  const RasterShape& shape = page.shape;
  pwg_media_t media{output.media.name.c_str(), nullptr, nullptr, output.media.width.hundredths,
                    output.media.height.hundredths};
  cups_page_header2_t header{};
  std::string bytes;
  const RasterStream raster(
      cupsRasterOpenIO(append_bytes, &bytes,
                       output.language == Language::urf ? CUPS_RASTER_WRITE_APPLE : CUPS_RASTER_WRITE_PWG),
      cupsRasterClose);
  const bool made = cupsRasterInitPWGHeader(&header, &media, std::string(keyword(output.raster_type)).c_str(),
                                            shape.x_resolution, shape.y_resolution,
                                            std::string(keyword(sides)).c_str(), nullptr) != 0;
  header.cupsWidth = shape.width;
  header.cupsHeight = shape.height;
  header.cupsBytesPerLine = static_cast<unsigned>(shape.row_bytes());
  header.NumCopies = 1;
  header.MediaPosition = media_position(ascii_lower(output.tray));
  output.media_type.copy(header.MediaType, sizeof header.MediaType - 1);
  header.cupsInteger[cross_feed_transform] = page.flips.across ? flipped : 1;
  header.cupsInteger[feed_transform] = page.flips.down ? flipped : 1;
  header.cupsInteger[print_quality] = output.quality;
  if (!made || !raster || cupsRasterWriteHeader2(raster.get(), &header) == 0)
    throw Failure("A raster header cannot be made.");
  return first ? bytes : bytes.substr(bytes.size() - page_header_size(output.language));
}

}  // namespace quire
