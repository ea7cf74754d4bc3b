#pragma once

#include <functional>

#include "filters/guard/trial_run.hpp"

namespace quire {

struct GuardedDriver {
  /// It writes PostScript, in which the bytes that control a printer's port count as escapes too.
  bool postscript = false;
  /// The printer gets its output while it is being made.
  bool page_by_page = false;
  std::function<Descriptor(TrialPages)> trial;
};

/// Copies a driver's output, whose language we need not know. The job control at its start passes at once.
/// From the next escape on, the output is held back until its end. If it then has more escapes than the
/// driver writes for trial pages, the others came from the document, and a Failure is thrown. So it
/// is if the output has nothing to print.
void guard_driver_output(int input, int output, const GuardedDriver& driver);

}  // namespace quire
