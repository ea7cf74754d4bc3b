#include "filters/optimize/content/costs.hpp"

namespace quire {
namespace {

// In the order font, fill colour, stroke colour, line style, text style, graphics state. All are estimates.

/// The length of a typical command, before any compression. Ghostscript's PostScript keeps PDF's operators.
constexpr AttributeCosts pdf_bytes{14, 20, 20, 7, 8, 8};
/// SetFont carries a name of 16 bytes, a size and a symbol set; a brush or pen is three bytes and its tags.
constexpr AttributeCosts pcl_xl_bytes{34, 9, 9, 6, 1, 4};

/// In line-style switches. A font has to be found and scaled, and a colour converted and halftoned.
constexpr AttributeCosts pdf_time{20, 4, 4, 1, 1, 8};
constexpr AttributeCosts postscript_time{40, 4, 4, 1, 1, 8};
constexpr AttributeCosts pcl_xl_time{10, 3, 3, 1, 1, 2};

}  // namespace

AttributeCosts cost_table(Language language, const SwitchCosts& costs) {
  const bool by_bytes = costs.measure == CostMeasure::bytes;
  AttributeCosts table = by_bytes ? pdf_bytes : pdf_time;
  if (language == Language::postscript && !by_bytes) table = postscript_time;
  if (language == Language::pcl_xl) table = by_bytes ? pcl_xl_bytes : pcl_xl_time;
  for (const auto& [attribute, cost] : costs.overrides) table.at(static_cast<std::size_t>(attribute)) = cost;
  return table;
}

}  // namespace quire
