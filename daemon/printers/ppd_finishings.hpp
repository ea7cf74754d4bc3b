#pragma once

#include <map>
#include <vector>

#include "core/policy/printer.hpp"
#include "daemon/printers/ppd.hpp"

namespace quire {

/// The ways in which a PPD can ask for each finishing, the best first. None makes the printer impose pages.
using PpdFinishings = std::map<Finishing, std::vector<PpdSettings>>;

/// `media` decides between the punches of North America and of elsewhere.
PpdFinishings finishings_of(const Ppd& ppd, const Media& media);

/// Whether the finishing staples sheets along their fold, which it makes as well.
bool stitches_on_fold(Finishing finishing);
/// Whether the finishing folds sheets in half, and no more.
bool folds_in_half(Finishing finishing);

/// Whether the PPD lists finishers among its accessories, and says of each that it is not installed.
bool has_no_finisher(const Ppd& ppd);

/// What makes a folder fold a set's sheets inside one another, where it would otherwise fold each alone.
PpdSettings nested_fold_settings(const Ppd& ppd);

}  // namespace quire
