#pragma once

#include <string>
#include <vector>

#include "conf/settings/queue.hpp"

namespace quire {

/// Takes from a queue the finishings that its language cannot ask a printer for, and returns a sentence about
/// each. Staples or holes in a place that cannot be named become those in the printer's usual place.
std::vector<std::string> limit_finishings(Queue& queue);

}  // namespace quire
