#pragma once

#include "core/ticket/side_runs.hpp"
#include "daemon/chain/run.hpp"

namespace quire {

// Both compose the job's sheets as for printing, and look at them instead. They throw a Failure.

/// Whether the job has no colour, in its documents or in its marks. It ends at the first side in colour. A
/// document that is still arriving after two seconds is taken to have colour, so that it can print meanwhile.
bool is_colorless(const ChainJob& job, ChainControl& control);

struct Survey {
  int pages = 0;
  /// With the copies that the printer makes.
  SideRuns sides;
};

/// All that the job would print. `finds_color` false takes every side for grey, which needs no rendering.
Survey survey_job(const ChainJob& job, ChainControl& control, bool finds_color);

}  // namespace quire
