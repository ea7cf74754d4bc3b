#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <cstdint>
#include "core/policy/layout.hpp"
#include "core/policy/media.hpp"

namespace quire {

/// The languages that a printer can be sent, in order of preference.
enum class Language { pdf, pwg_raster, urf, postscript, pcl_xl };
constexpr auto keywords(Language) {
  return spelled("pdf", "pwg-raster", "urf", "postscript", "pcl-xl");
}

std::string_view mime_type(Language language);
/// Returns the extension for a file in that language, without the dot.
std::string_view file_extension(Language language);
constexpr bool is_raster(Language language) {
  return language == Language::pwg_raster || language == Language::urf;
}

enum class ColorMode { color, monochrome };
constexpr auto keywords(ColorMode) {
  return spelled("color", "monochrome");
}

/// The members of "pwg-raster-document-type-supported" that Quire writes.
enum class RasterType { srgb_8, sgray_8, black_1 };
constexpr auto keywords(RasterType) {
  return spelled("srgb_8", "sgray_8", "black_1");
}

/// The values of "pwg-raster-document-sheet-back".
enum class SheetBack { normal, flipped, rotated, manual_tumble };
constexpr auto keywords(SheetBack) {
  return spelled("normal", "flipped", "rotated", "manual-tumble");
}

/// A value of "finishings" (PWG 5100.1).
enum class Finishing : int { none = 3, staple = 4, punch = 5 };

/// Finds a finishing by its number or by a keyword such as "staple-top-left".
std::optional<Finishing> find_finishing(std::string_view name);
std::string finishing_name(Finishing finishing);

/// What decides how a job is handed to an IPP printer.
struct IppAbilities {
  /// Whether it has Create-Job and Send-Document. Otherwise a job goes by Print-Job.
  bool create_job = true;
  /// Whether "overrides" can give some of a job's pages other paper.
  bool media_overrides = false;
  /// The upper bound of "pdf-k-octets-supported" in bytes, or 0 if it states none.
  std::uint64_t largest_pdf = 0;
  /// The IPP version to speak, such as 20 for 2.0.
  int version = 20;
};

/// What a printer can do. The defaults are what a queue assumes of one that it cannot ask.
struct Printer {
  std::string make_and_model;
  std::vector<Language> languages{Language::pdf};
  std::vector<Media> media = common_media();
  /// This is false when `media` is only a guess, in which case other sizes are not refused.
  bool media_known = false;
  std::optional<Media> default_media;
  /// These sizes are loaded now. A page of such a size prints on it unless the job names its media.
  std::vector<Media> media_ready;
  Margins margins;
  std::vector<Sides> sides{Sides::one_sided, Sides::long_edge, Sides::short_edge};
  bool color = true;
  std::vector<int> resolutions{300, 600};
  std::vector<RasterType> raster_types{RasterType::srgb_8, RasterType::sgray_8};
  SheetBack sheet_back = SheetBack::normal;
  std::vector<Finishing> finishings;
  std::vector<std::string> trays;
  std::vector<std::string> media_types;
  std::vector<std::string> output_bins;
  /// The printer can make up to this many collated copies of a PDF by itself.
  int most_copies = 1;
  /// Whether its default output bin stacks sheets face up, so that the last one printed is on top.
  bool face_up = false;
  IppAbilities ipp;
};

}  // namespace quire
