#pragma once

#include <algorithm>

namespace quire {

/// How much of a job has been made, or has been given to a printer.
struct Counts {
  /// The pages of the documents, before ranges and copies.
  int pages = 0;
  /// Sides and sheets, with banners, blank backs and copies.
  int impressions = 0;
  int sheets = 0;

  /// Adds further output of the same documents, whose pages count once however often they print.
  void add(const Counts& more) {
    pages = std::max(pages, more.pages);
    impressions += more.impressions;
    sheets += more.sheets;
  }
  bool operator==(const Counts&) const = default;
};

}  // namespace quire
