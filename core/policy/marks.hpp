#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/keywords.hpp"
#include "core/policy/media.hpp"

namespace quire {

/// An sRGB colour, whose components run from 0 to 1.
struct Color {
  double red = 0;
  double green = 0;
  double blue = 0;

  [[nodiscard]] bool is_gray() const { return red == green && green == blue; }
  /// The grey that a monochrome printer makes of it.
  [[nodiscard]] double lightness() const { return 0.3 * red + 0.59 * green + 0.11 * blue; }
  bool operator==(const Color&) const = default;
};

enum class Align { left, center, right };
constexpr auto keywords(Align) {
  return spelled("left", "center", "right");
}

enum class Position { top, bottom, top_left, top_right, bottom_left, bottom_right, center, diagonal, tile };
constexpr auto keywords(Position) {
  return spelled("top", "bottom", "top-left", "top-right", "bottom-left", "bottom-right", "center",
                 "diagonal", "tile");
}

struct TextStyle {
  /// This is a Pango font description without a size, such as "DejaVu Serif Bold".
  std::string font = "Sans";
  /// The size is in points.
  double size = 9;
  Color color;
};

/// Says how {date} and {time} are written. The formats are strftime(3) patterns. The zone is a tz name, or
/// empty for the server's zone.
struct ClockStyle {
  std::string date_format = "%Y-%m-%d";
  std::string time_format = "%H:%M";
  std::string time_zone;
};

/// A mark that shows any of a logo, a QR code and text, side by side.
struct Overlay {
  std::string name;
  std::string text;
  std::string qr;
  std::filesystem::path image;
  Position position = Position::bottom;
  TextStyle style;
  double opacity = 1;
  std::optional<Color> background;
  /// If this is set, dark text gets a white outline, so that it can be read on a dark page.
  bool outline = true;
  Length image_height{1000};
  Length qr_size{1600};
  /// This much space is kept between the mark and the printer's unprintable margin.
  Length inset{150};
  ClockStyle clock;
};

/// One row of a banner that an administrator lays out.
struct BannerLine {
  std::string text;
  std::string qr;
  std::filesystem::path image;
  TextStyle style{.size = 18};
  Align align = Align::center;
  /// This is the height of the row's image or QR code.
  Length height{3000};
  Length space_before{500};
};

enum class BannerLayout { standard, minimal, custom };
constexpr auto keywords(BannerLayout) {
  return spelled("standard", "minimal", "custom");
}

struct Banner {
  std::string name = "standard";
  BannerLayout layout = BannerLayout::standard;
  /// These rows make up a custom layout, or are added under the rows of a built-in one.
  std::vector<BannerLine> lines;
  /// This names a PDF page or a picture that is drawn behind the rows.
  std::filesystem::path background;
  /// If this is absent, the banner prints on the job's own media.
  std::optional<Media> media;
  std::string tray;
  ClockStyle clock;
  /// The language of the built-in words, and of the reason on an end banner.
  std::string language = "en";
};

}  // namespace quire
