#pragma once

#include "core/ticket/ticket.hpp"
#include "filters/sheet/page.hpp"
#include "overlay/merge/records.hpp"

namespace quire {

// What a merge is made from. Both throw a Failure that says what to mend.

/// The records of CSV files, which follow on from each other, under the ticket's template.
MergeRecords read_records(const Ticket& ticket, std::vector<Descriptor> files);

/// The pages that every record starts from.
std::vector<Page> fixed_pages(const MergeTemplate& design, const Typesetter& typesetter);

}  // namespace quire
