#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/keywords.hpp"
#include "core/policy/media.hpp"

namespace quire {

/// sRGB, each part from 0 to 1.
struct Color {
  double red = 0;
  double green = 0;
  double blue = 0;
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
  /// A Pango font description without a size, such as "DejaVu Serif Bold".
  std::string font = "Sans";
  /// In points.
  double size = 9;
  Color color;
};

/// How {date} and {time} are written: strftime(3) patterns, and a tz name or nothing for the server's zone.
struct ClockStyle {
  std::string date_format = "%Y-%m-%d";
  std::string time_format = "%H:%M";
  std::string time_zone;
};

/// A mark: any of a logo, a QR code and text, side by side.
struct Overlay {
  std::string name;
  std::string text;
  std::string qr;
  std::filesystem::path image;
  Position position = Position::bottom;
  TextStyle style;
  double opacity = 1;
  std::optional<Color> background;
  /// Of white, around opaque dark text.
  bool outline = true;
  Length image_height{1000};
  Length qr_size{1600};
  /// Kept between the mark and the printer's unprintable margin.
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
  /// Of the image or QR code.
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
  /// The whole of a custom layout, or more rows under a built-in one.
  std::vector<BannerLine> lines;
  /// A page of PDF or a picture behind the rows.
  std::filesystem::path background;
  /// The job's own where absent.
  std::optional<Media> media;
  std::string tray;
  ClockStyle clock;
};

}  // namespace quire
