#pragma once

#include <algorithm>
#include <compare>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// A resolution in dots per inch, across the sheet and along the feed.
struct Dpi {
  int across = 600;
  int down = 600;

  constexpr Dpi() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): one number is the usual way to give a resolution.
  constexpr Dpi(int both) : across(both), down(both) {}
  constexpr Dpi(int across_sheet, int along_feed) : across(across_sheet), down(along_feed) {}

  [[nodiscard]] bool square() const { return across == down; }
  [[nodiscard]] int finest() const { return std::max(across, down); }
  [[nodiscard]] int coarsest() const { return std::min(across, down); }
  /// Returns whether Quire renders at it, which it does from 72 to 2400 dpi.
  [[nodiscard]] bool usable() const { return coarsest() >= 72 && finest() <= 2400; }
  /// Returns "600" or "600x300", as Ghostscript and PPDs write it.
  [[nodiscard]] std::string text() const;
  auto operator<=>(const Dpi&) const = default;
};

/// Reads "600", "600dpi", "600x300dpi" or "118dpcm".
std::optional<Dpi> parse_resolution(std::string_view text);

/// Converts dots per centimetre, and undoes the rounding that made 236 of 600 dpi.
int dpi_from_dpcm(int dots);

}  // namespace quire
