#pragma once

#include <cstddef>

class QPDF;

namespace quire {

/// Makes the pages' resources refer to one copy of each font, image, form or part of one that the file holds
/// several times. Returns how many objects that leaves unused.
std::size_t share_duplicates(QPDF& document);

}  // namespace quire
