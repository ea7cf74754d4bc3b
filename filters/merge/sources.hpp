#pragma once

#include "core/ticket/ticket.hpp"
#include "filters/sheet/page.hpp"
#include "overlay/merge/records.hpp"

namespace quire {

// These functions read the inputs of a merge. Both throw a Failure that says what to correct.

/// Reads the records of the CSV files, one file after another, for the ticket's template.
MergeRecords read_records(const Ticket& ticket, std::vector<Descriptor> files);

/// Returns the background pages on which each record's frames are drawn.
std::vector<Page> fixed_pages(const MergeTemplate& design, const Typesetter& typesetter);

}  // namespace quire
