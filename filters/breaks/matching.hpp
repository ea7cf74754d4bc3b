#pragma once

#include "filters/read/job_pages.hpp"

namespace quire {

/// Whether a closing part has to read the documents, for a job-end rule with conditions on the page.
bool closing_needs_last_page(const Ticket& ticket);

/// Whether a rule's conditions hold, apart from those on operands, which the interpreter has checked.
/// Without a page, conditions on the page fail.
bool conditions_hold(const Conditions& only, const JobFacts& job, const JobPage* page);

}  // namespace quire
