#pragma once

#include <string>
#include "core/policy/merge_template.hpp"

namespace quire {

/// A sheet of labels or cards that can be bought.
struct LabelProduct {
  LabelSheet sheet;
  Size label;
};

/// Looks a sheet up in gLabels's templates, by a name such as "Avery L7163" or "L7163", in any letter case.
/// Throws a Failure that says why there is none.
LabelProduct find_label_product(const std::string& name);

}  // namespace quire
