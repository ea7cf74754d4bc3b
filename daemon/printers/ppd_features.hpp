#pragma once

#include <optional>

#include "core/policy/printer.hpp"
#include "daemon/printers/ppd.hpp"

namespace quire {

// These find the options that stand for sides and colour, whatever the vendor has called them. Each gives
// nothing if the PPD has no way to ask for that.

std::optional<PpdSettings> sides_settings(const Ppd& ppd, Sides sides);

/// For colour there is nothing to set unless the PPD's default is grey, so an administrator's preset stands.
std::optional<PpdSettings> color_settings(const Ppd& ppd, ColorMode mode);

/// What the PPD's defaults, with these changes, ask for.
Sides sides_asked(const Ppd& ppd, const PpdSettings& changes);
ColorMode color_asked(const Ppd& ppd, const PpdSettings& changes);

}  // namespace quire
