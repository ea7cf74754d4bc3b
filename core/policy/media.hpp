#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/geometry.hpp"

namespace quire {

/// The border that a printer cannot reach, on a sheet as it is fed.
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

inline constexpr Margins no_margins{{}, {}, {}, {}};
inline constexpr Length shortest_media_side{500};
inline constexpr Length longest_media_side{200000};

/// A paper size, with its PWG 5101.1 name. The width runs across the feed, so a label's can be the longer
/// side.
struct Media {
  std::string name = "iso_a4_210x297mm";
  Length width{21000};
  Length height{29700};
  /// The printer's margins on this size, where they are known. They do not make it another size.
  std::optional<Margins> margins;

  [[nodiscard]] Size size() const { return {width.points(), height.points()}; }
  [[nodiscard]] bool wide() const { return width > height; }
  /// Returns whether a page is of this size, either way round, allowing for the rounding of clients and
  /// drivers.
  [[nodiscard]] bool matches(Size page) const;
  bool operator==(const Media& other) const {
    return name == other.name && width == other.width && height == other.height;
  }
};

/// Finds media by a PWG name ("iso_a4_210x297mm"), a common name ("A4", "letter") or a size ("100x150mm").
/// A size stays the way round that it is written, unless it is a standard sheet without its name.
std::optional<Media> find_media(std::string_view name);
/// Finds the portrait media of a page's size. Each side must be between 5 mm and 2 m.
std::optional<Media> find_media(Length width, Length height);
/// The same, but the width stays the width.
std::optional<Media> media_as_fed(Length width, Length height);

/// Returns the member of `sizes` that is most like `size` and matches it, or null. One that lies the same
/// way round comes first.
const Media* nearest_media(const std::vector<Media>& sizes, Size size);

/// Sizes that a printer takes without naming them: custom sheets, or pieces of a roll.
struct MediaRange {
  Length least_width;
  Length most_width;
  Length least_height;
  Length most_height;
  std::optional<Margins> margins;

  /// Returns media of that size, turned if it fits only so.
  [[nodiscard]] std::optional<Media> cut(Length width, Length height) const;
  bool operator==(const MediaRange&) const = default;
};

/// Returns the sizes that a queue offers when it cannot ask its printer.
std::vector<Media> common_media();

/// The paper of a sheet. An empty tray leaves the choice to the printer.
struct Paper {
  Media media;
  std::string tray;

  bool operator==(const Paper&) const = default;
};

}  // namespace quire
