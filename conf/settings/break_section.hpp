#pragma once

#include "conf/settings/mark_sections.hpp"
#include "core/policy/break_rule.hpp"

namespace quire {

/// Reads one `[[queue.NAME.break]]` section.
BreakRule read_break_rule(const Section& section, const MarkLibrary& marks);

}  // namespace quire
