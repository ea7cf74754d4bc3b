#pragma once

#include <array>

#include "core/policy/printer.hpp"
#include "core/policy/switch_costs.hpp"

namespace quire {

inline constexpr std::size_t attribute_count = keywords(DrawingAttribute{}).size();

/// The cost of one switch of each DrawingAttribute. Only the ratios matter.
using AttributeCosts = std::array<double, attribute_count>;

/// The language's own table, with a queue's overrides.
AttributeCosts cost_table(Language language, const SwitchCosts& costs);

}  // namespace quire
