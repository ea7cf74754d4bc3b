#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace quire {

/// Page numbers from 1, both ends included.
struct PageRange {
  int first = 1;
  int last = 1;
  bool operator==(const PageRange&) const = default;
};

using PageRanges = std::vector<PageRange>;

/// "1-3,7,10-": ascending and without overlap, as RFC 8011 section 5.2.7 demands.
std::optional<PageRanges> parse_page_ranges(std::string_view text);

/// No ranges at all stand for every page.
bool selects(const PageRanges& ranges, int page);

}  // namespace quire
