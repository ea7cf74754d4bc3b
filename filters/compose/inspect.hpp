#pragma once

#include "filters/io/filter_main.hpp"

namespace quire {

/// Reads a job's documents to their end and reports their format, their pages and the sizes of those. It
/// writes no output.
void inspect(const FilterCall& job);

}  // namespace quire
