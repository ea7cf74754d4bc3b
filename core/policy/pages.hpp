#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace quire {

/// A range of pages that includes both its ends. Pages are numbered from 1.
struct PageRange {
  int first = 1;
  int last = 1;
  bool operator==(const PageRange&) const = default;
};

using PageRanges = std::vector<PageRange>;

/// Parses text such as "1-3,7,10-". The ranges must ascend and not overlap, as RFC 8011 section 5.2.7
/// demands.
std::optional<PageRanges> parse_page_ranges(std::string_view text);

/// Returns whether `page` is in one of the ranges. An empty list selects every page.
bool selects(const PageRanges& ranges, int page);

}  // namespace quire
