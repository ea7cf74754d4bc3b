#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/geometry.hpp"

namespace quire {

/// A paper size, with its PWG 5101.1 name. The width is never the longer side.
struct Media {
  std::string name = "iso_a4_210x297mm";
  Length width{21000};
  Length height{29700};

  [[nodiscard]] Size size() const { return {width.points(), height.points()}; }
  /// Returns whether a page is of this size, either way round, allowing for the rounding of clients and
  /// drivers.
  [[nodiscard]] bool matches(Size page) const;
  bool operator==(const Media&) const = default;
};

/// Finds media by a PWG name ("iso_a4_210x297mm"), a common name ("A4", "letter") or a size ("100x150mm").
/// Each side must be between 20 mm and 2 m.
std::optional<Media> find_media(std::string_view name);
std::optional<Media> find_media(Length width, Length height);

/// Returns the sizes that a queue offers when it cannot ask its printer.
std::vector<Media> common_media();

/// The paper of a sheet. An empty tray leaves the choice to the printer.
struct Paper {
  Media media;
  std::string tray;

  bool operator==(const Paper&) const = default;
};

/// The border that a printer cannot reach, on a portrait sheet.
struct Margins {
  Length top{423};
  Length right{423};
  Length bottom{423};
  Length left{423};

  [[nodiscard]] Insets insets() const {
    return {top.points(), right.points(), bottom.points(), left.points()};
  }
  bool operator==(const Margins&) const = default;
};

}  // namespace quire
