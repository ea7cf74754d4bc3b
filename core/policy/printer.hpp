#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/policy/layout.hpp"
#include "core/policy/media.hpp"
#include "core/policy/resolution.hpp"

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
enum class Finishing : int {
  none = 3,
  staple = 4,
  punch = 5,
  saddle_stitch = 8,
  fold = 10,
  booklet_maker = 13,
  fold_half = 93
};

/// Finds a finishing by its number or by a keyword such as "staple-top-left".
std::optional<Finishing> find_finishing(std::string_view name);
std::string finishing_name(Finishing finishing);

/// A value of a "-supported" attribute as the printer spells it. An enum is its number in decimal.
struct ListedValue {
  std::string text;
  /// Whether its value tag was "name" and not "keyword".
  bool is_name = false;
};

/// Returns whether two keywords or names differ only in letter case, or in "_" for a space.
bool same_word(std::string_view one, std::string_view other);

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
  /// The values that a job may carry, by the name of the attribute or of the "media-col" member. This is
  /// absent if the printer has not answered, and it is then sent whatever the job needs.
  std::optional<std::map<std::string, std::vector<ListedValue>>> listed;
  /// The printer's own dimensions for sizes whose names imply slightly different ones.
  std::vector<Media> measured_media;

  /// Returns the printer's spelling of a value, or nothing if it must not be sent.
  [[nodiscard]] std::optional<ListedValue> find(const std::string& attribute, std::string_view value) const;
  /// Returns whether the printer has answered, and named that value.
  [[nodiscard]] bool lists(const std::string& attribute, std::string_view value) const {
    return listed && find(attribute, value);
  }
};

/// The values of "print-color-mode" and "output-mode" that print in shades of grey, best first.
inline constexpr auto gray_modes = spelled("monochrome", "auto-monochrome", "process-monochrome");

/// What a printer takes in one raster language.
struct RasterAbilities {
  Language language = Language::pwg_raster;
  std::vector<Dpi> resolutions{Dpi{300}};
  std::vector<RasterType> types{RasterType::sgray_8};
  SheetBack sheet_back = SheetBack::normal;
  /// This is false if the printer left out the resolutions or the types, which are then a guess.
  bool described = false;
};

/// What a printer can do. The defaults are what a queue assumes of one that it cannot ask.
struct Printer {
  std::string make_and_model;
  /// The best comes first.
  std::vector<Language> languages{Language::pdf};
  std::vector<Media> media = common_media();
  /// This is false when `media` is only a guess, in which case other sizes are not refused.
  bool media_known = false;
  std::optional<Media> default_media;
  /// These sizes are loaded now. A page of such a size prints on it unless the job names its media.
  std::vector<Media> media_ready;
  /// The custom sizes that it takes, and its own names for their bounds, such as "custom_min_3x5in".
  std::vector<MediaRange> media_ranges;
  std::vector<std::string> range_names;
  /// The rolls that are loaded now, each of one width.
  std::vector<MediaRange> rolls_ready;
  /// The margins of any size that does not have its own.
  Margins margins;
  /// The names of the sizes that it can print to the edge.
  std::vector<std::string> borderless_media;
  std::vector<Sides> sides{Sides::one_sided, Sides::long_edge, Sides::short_edge};
  bool color = true;
  /// Whether it may print colour whatever it is told, so that a monochrome job needs grey pages.
  bool needs_gray_pages = false;
  /// The values of "print-quality".
  std::vector<int> qualities{3, 4, 5};
  /// One for each raster language of an IPP printer, the best first.
  std::vector<RasterAbilities> rasters;
  /// These three hold for any language that is not among `rasters`.
  std::vector<Dpi> resolutions{300, 600};
  std::vector<RasterType> raster_types{RasterType::srgb_8, RasterType::sgray_8};
  SheetBack sheet_back = SheetBack::normal;
  std::vector<Finishing> finishings;
  std::vector<std::string> trays;
  std::vector<std::string> media_types;
  std::string default_media_type;
  std::vector<std::string> output_bins;
  std::string default_bin;
  std::vector<std::string> face_up_bins;
  /// The printer can make up to this many collated copies of a PDF by itself.
  int most_copies = 1;
  /// Whether its default output bin stacks sheets face up, so that the last one printed is on top.
  bool face_up = false;
  IppAbilities ipp;
};

}  // namespace quire
