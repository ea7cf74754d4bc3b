#include "filters/optimize/content/rewrite.hpp"

#include "filters/optimize/content/grouping.hpp"
#include "filters/optimize/content/lexer.hpp"
#include "filters/optimize/content/reader.hpp"
#include "filters/optimize/content/repeats.hpp"
#include "filters/optimize/content/writer.hpp"

namespace quire {
namespace {

double switching_cost(const CommandCounts& counts, const AttributeCosts& costs) {
  const double scope_cost = costs[static_cast<std::size_t>(DrawingAttribute::graphics_state)];
  double cost = static_cast<double>(counts.scopes) * scope_cost;
  for (std::size_t index = 0; index < attribute_count; ++index)
    cost += static_cast<double>(counts.settings[index]) * costs[index];
  return cost;
}

}  // namespace

Rewritten rewrite_content(std::string_view content, ContentResources& resources,
                          const Surroundings& surroundings, const RewriteOptions& options) {
  Rewritten result;
  result.before = result.after = count_commands(content);
  ContentDrawing drawing;
  try {
    drawing = read_drawing(content, resources, surroundings);
  } catch (const UnclearContent&) {
    result.draws_unknown = content.find("Do") != std::string_view::npos;
    return result;
  }
  result.understood = true;
  result.forms = std::move(drawing.forms);
  result.draws_unknown = drawing.draws_unknown;
  if (drawing.fragile) return result;

  const auto consider = [&](const std::vector<ItemId>& order) {
    auto written = write_drawing(drawing, order, 2 * content.size());
    if (!written) return;
    const CommandCounts counts = count_commands(*written);
    if (counts.commands > result.before.commands ||
        counts.attribute_commands() > result.before.attribute_commands())
      return;
    const auto rank = [&](const CommandCounts& of) {
      return std::pair(switching_cost(of, options.costs), of.commands);
    };
    if (rank(counts) >= rank(result.after)) return;
    result.content = std::move(written);
    result.after = counts;
  };
  const std::vector<ItemId> needed = needed_items(drawing);
  consider(needed);
  if (options.regroup) {
    if (const auto grouped = group_items(drawing, needed, options.costs); grouped != needed)
      consider(grouped);
  }
  return result;
}

}  // namespace quire
