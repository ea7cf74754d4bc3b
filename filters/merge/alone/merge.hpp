#pragma once

#include "filters/io/filter_main.hpp"

namespace quire {

/// The work of `quire merge`: writes a page of the ticket's language for each page of each record. It takes
/// the options "order=NAME" and "preview=RECORD", and says more than other filters on standard error:
///
///   MERGE: plan RECORDS PAGES-EACH COST INPUT-ORDER-COST     costs in microseconds
///   MERGE: order RECORD...                                   from 1; as many lines as it takes
///   MERGE: cost KEY MICROSECONDS                             a measurement for the cost table
void merge(const FilterCall& call);

}  // namespace quire
