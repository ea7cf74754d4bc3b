#pragma once

#include "filters/io/filter_main.hpp"

namespace quire {

/// Writes quire-compose's PDF as PostScript or PCL XL, with the job's options in that language and in PJL.
/// Nothing is written unless every page has been converted.
void convert(const FilterCall& job);

}  // namespace quire
