#pragma once

#include "filters/io/filter_main.hpp"

namespace quire {

/// Reads a job's documents, applies its break rules and sheet order, and writes the sheets on standard
/// output. Throws a Failure if the job did not print whole.
void compose(const FilterCall& job);

}  // namespace quire
