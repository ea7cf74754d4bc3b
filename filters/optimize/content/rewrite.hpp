#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "filters/optimize/content/counts.hpp"
#include "filters/optimize/content/resources.hpp"

namespace quire {

struct RewriteOptions {
  AttributeCosts costs = cost_table(Language::pdf, {});
  bool regroup = true;
};

struct Rewritten {
  /// Nothing where the original is as good, or could not be read.
  std::optional<std::string> content;
  bool understood = false;
  CommandCounts before;
  CommandCounts after;
  /// The forms that it draws, by name, and what holds there.
  std::map<std::string, Surroundings> forms;
  /// It may draw other forms too.
  bool draws_unknown = false;
};

/// Content that draws the same pixels with fewer commands. Any bytes are safe to pass.
Rewritten rewrite_content(std::string_view content, ContentResources& resources,
                          const Surroundings& surroundings, const RewriteOptions& options = {});

}  // namespace quire
