#pragma once

#include <optional>
#include "core/base/geometry.hpp"
#include "core/base/keywords.hpp"

namespace quire {

enum class Imposition { none, saddle_stitch, flat_stitch, cut_and_stack };
constexpr auto keywords(Imposition) {
  return spelled("none", "saddle-stitch", "flat-stitch", "cut-and-stack");
}

enum class Binding { left, right, top };
constexpr auto keywords(Binding) {
  return spelled("left", "right", "top");
}

enum class Sides { one_sided, long_edge, short_edge };
constexpr auto keywords(Sides) {
  return spelled("one-sided", "two-sided-long-edge", "two-sided-short-edge");
}

/// The values of "presentation-direction-number-up" (PWG 5100.3).
enum class Direction { right_down, left_down, right_up, left_up, down_right, down_left, up_right, up_left };
constexpr auto keywords(Direction) {
  return spelled("toright-tobottom", "toleft-tobottom", "toright-totop", "toleft-totop", "tobottom-toright",
                 "tobottom-toleft", "totop-toright", "totop-toleft");
}

/// The values of "print-scaling" (PWG 5100.13).
enum class Scaling { automatic, auto_fit, fill, fit, none };
constexpr auto keywords(Scaling) {
  return spelled("auto", "auto-fit", "fill", "fit", "none");
}

/// The values of "orientation-requested", in the order of their numbers 3 to 7.
enum class Orientation { portrait, landscape, reverse_landscape, reverse_portrait, none };
constexpr auto keywords(Orientation) {
  return spelled("portrait", "landscape", "reverse-landscape", "reverse-portrait", "none");
}

/// The values of "separator-sheets-type" (PWG 5100.3).
enum class Separators { none, slip, start, end, both };
constexpr auto keywords(Separators) {
  return spelled("none", "slip-sheets", "start-sheet", "end-sheet", "both-sheets");
}

/// How pages go onto sheets.
/// Plain text has at most this many characters, and lines, to the inch.
inline constexpr int finest_text_pitch = 40;

/// Which of a job's sides print, counted after pages have been put several to a side.
enum class PageSet { all, odd, even };
constexpr auto keywords(PageSet) {
  return spelled("all", "odd", "even");
}

/// The values of CUPS's "page-border": a frame around each page.
enum class PageBorder { none, single, single_thick, two, two_thick };
constexpr auto keywords(PageBorder) {
  return spelled("none", "single", "single-thick", "double", "double-thick");
}

/// The margins of plain text, in points from the edge of the page. One that is absent is chosen to fit.
struct TextMargins {
  std::optional<int> top;
  std::optional<int> right;
  std::optional<int> bottom;
  std::optional<int> left;
};
inline constexpr int widest_text_margin = 720;

struct Layout {
  Imposition imposition = Imposition::none;
  Binding binding = Binding::left;
  Sides sides = Sides::one_sided;
  bool reverse = false;
  /// This many sheets are folded together in a saddle stitch. With 0, all sheets are folded as one.
  int signature_sheets = 0;
  /// If this is set, a booklet's blank padding goes before its last page instead of after it.
  bool back_cover = false;
  /// This much space is kept free between two facing pages.
  Length gutter;
  /// The pages of each sheet move this much further towards the fold than those of the sheet outside it.
  Length creep;
  /// If this is set, fold and cut marks are drawn.
  bool finishing_marks = false;
  int number_up = 1;
  Direction direction = Direction::right_down;
  Scaling scaling = Scaling::automatic;
  Orientation orientation = Orientation::none;
  /// If this is set, each page is shrunk so that marks at its top and bottom cover nothing.
  bool shrink_for_marks = false;
  PageSet page_set = PageSet::all;
  /// These set plain text. Without them it is fitted to the page.
  std::optional<double> characters_per_inch;
  std::optional<double> lines_per_inch;
  TextMargins text_margins;
  PageBorder border = PageBorder::none;
  /// If this is set, each page is mirrored, as for a transfer. Marks are not.
  bool mirror = false;

  [[nodiscard]] bool two_sided() const { return sides != Sides::one_sided; }
  [[nodiscard]] bool folded() const {
    return imposition == Imposition::saddle_stitch || imposition == Imposition::flat_stitch;
  }
};

/// How a pile of fronts goes back into a one-sided printer so that its blank sides get printed.
enum class Refeed {
  /// It is moved from the bin to the tray with the same side up, as on a laser or a front-loading inkjet.
  same_way_up,
  /// It is turned over, as on a printer that feeds from the rear.
  turned_over,
};
constexpr auto keywords(Refeed) {
  return spelled("same-way-up", "turned-over");
}

/// Two-sided printing on a one-sided printer: the fronts print, a person turns the pile, and the backs print.
struct ManualDuplex {
  /// How the finished sheets are to flip.
  Sides sides = Sides::long_edge;
  Refeed refeed = Refeed::same_way_up;
};

inline constexpr std::array number_up_choices{1, 2, 4, 6, 9, 16};
inline constexpr int most_signature_sheets = 1000;
inline constexpr Length widest_gutter{10000};
inline constexpr Length most_creep{500};

}  // namespace quire
