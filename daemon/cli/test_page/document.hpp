#pragma once

#include <string>

#include "core/policy/printer.hpp"

namespace quire {

/// Returns four numbered pages of PostScript on `media`. They show the printer's margins, its colours, which
/// way up the backs are, and the order of the pile.
std::string test_page_document(const std::string& queue, const Printer& printer, const Media& media,
                               bool two_sided);

}  // namespace quire
