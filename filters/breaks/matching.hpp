#pragma once

#include "filters/read/job_pages.hpp"

namespace quire {

/// Returns whether the run that prints a job's closing sheets has to read the documents. It has to if a
/// job-end rule has conditions on the last page.
bool closing_needs_last_page(const Ticket& ticket);

/// Returns whether a rule's conditions hold, apart from those on operands, which the interpreter has checked.
/// If `page` is null, any condition on the page fails.
bool conditions_hold(const Conditions& only, const JobFacts& job, const JobPage* page);

}  // namespace quire
