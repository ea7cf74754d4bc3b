#pragma once

#include "filters/io/filter_main.hpp"

namespace quire {

/// Merges CSV documents with the ticket's template. In a queue's chain, it writes PDF or PWG raster for
/// quire-compose. With the option "alone" it writes the ticket's language for `quire merge`, takes
/// "order=NAME" and "preview=RECORD" too, and says more on standard error:
///
///   MERGE: plan RECORDS PAGES-EACH COST INPUT-ORDER-COST     costs in microseconds
///   MERGE: order RECORD...                                   from 1; as many lines as it takes
///   MERGE: cost KEY MICROSECONDS                             a measurement for the cost table
void merge(const FilterCall& call);

}  // namespace quire
