#pragma once

#include "conf/reader/section.hpp"
#include "core/policy/merge_template.hpp"

namespace quire {

/// Reads a template's [sheet] into `design`. A sheet that is given by name also gives the size of a label,
/// unless `has_size` is set.
void read_label_sheet(const Section& section, bool has_size, MergeTemplate& design);

}  // namespace quire
