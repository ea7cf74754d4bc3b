#pragma once

#include "core/ticket/survey_depth.hpp"
#include "daemon/chain/run.hpp"

namespace quire {

// Both compose the job's sheets as for printing, and look at them instead. They throw a Failure.

/// Whether the job has no colour, in its documents or in its marks. It ends at the first side in colour. A
/// document that is still arriving after two seconds is taken to have colour, so that it can print meanwhile.
bool is_colorless(const ChainJob& job, ChainControl& control);

/// The report has the pages and their sizes, and all the sides that the job would print.
FilterReport survey_job(const ChainJob& job, ChainControl& control, SurveyDepth depth);

}  // namespace quire
