#pragma once

#include "filters/read/job_pages.hpp"

namespace quire {

bool has_page_conditions(const Conditions& only);

/// Whether a rule's conditions hold, apart from those on operands, which the interpreter has checked.
/// Without a page, conditions on the page fail.
bool conditions_hold(const Conditions& only, const JobFacts& job, const JobPage* page);

}  // namespace quire
