#pragma once

#include "conf/policy/break_rule.hpp"
#include "conf/settings/mark_sections.hpp"

namespace quire {

/// One `[[queue.NAME.break]]`.
BreakRule read_break_rule(const Section& section, const MarkLibrary& marks);

}  // namespace quire
