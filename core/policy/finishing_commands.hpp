#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/policy/printer.hpp"

namespace quire {

// How a printer that has neither IPP nor a PPD is told to finish a job. Both languages leave most of this to
// each vendor, so only what several vendors share is here.

/// The page device parameter that asks for the finishing, such as "/Staple 3", if PostScript has one.
std::optional<std::string> postscript_finishing(Finishing finishing);

/// What follows "@PJL SET " in each line that asks for the finishing. There are none if PJL cannot say it.
std::vector<std::string> pjl_finishing(Finishing finishing);

/// Whether a job in this language, with or without PJL around it, can ask for the finishing.
bool can_ask_for(Finishing finishing, Language language, bool pjl);

}  // namespace quire
