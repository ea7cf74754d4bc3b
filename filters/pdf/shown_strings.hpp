#pragma once

#include <map>
#include <qpdf/QPDF.hh>
#include <set>
#include <string>

namespace quire {

/// The strings that a document's content shows, by the object number of their font. Those whose font is not
/// known, or has no number, are under 0.
using ShownStrings = std::map<int, std::set<std::string>>;

ShownStrings find_shown_strings(QPDF& document);

}  // namespace quire
