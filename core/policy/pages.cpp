#include "core/policy/pages.hpp"

#include <algorithm>
#include <limits>

#include "core/base/text.hpp"

namespace quire {

std::optional<PageRanges> parse_page_ranges(std::string_view text) {
  constexpr std::int64_t highest = std::numeric_limits<int>::max();
  PageRanges ranges;
  for (const auto& part : split(text, ',')) {
    const auto ends = split(part, '-');
    if (ends.size() > 2 || trim(part).empty() || trim(part) == "-") return std::nullopt;
    const auto first = trim(ends.front()).empty() ? 1 : parse_integer(trim(ends.front()));
    const auto last = trim(ends.back()).empty() ? highest : parse_integer(trim(ends.back()));
    const int previous = ranges.empty() ? 0 : ranges.back().last;
    if (!first || !last || *first <= previous || *last < *first || *last > highest) return std::nullopt;
    ranges.push_back({static_cast<int>(*first), static_cast<int>(*last)});
  }
  return ranges;
}

bool selects(const PageRanges& ranges, int page) {
  return ranges.empty() || std::any_of(ranges.begin(), ranges.end(), [&](PageRange range) {
           return page >= range.first && page <= range.last;
         });
}

}  // namespace quire
