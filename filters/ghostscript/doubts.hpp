// How to tell that Ghostscript has drawn a page wrongly, or is going to.

#pragma once

#include <qpdf/QPDF.hh>
#include <string_view>
#include <vector>

namespace quire {

/// What a page uses that bears on the choice of an engine.
struct PageSurvey {
  /// The page has something that Ghostscript gets wrong without a word.
  bool needs_second_engine = false;
  /// The page names a font that is not embedded, so Ghostscript has reason to load one of its own.
  bool lacks_a_font = false;
  /// The page has a black and white scan.
  bool has_fax = false;
};

/// Surveys each page of a PDF that quire-compose wrote.
std::vector<PageSurvey> survey_pages(QPDF& document);

/// Whether Ghostscript's messages show that it left something out, or drew something in its place.
bool admits_fault(std::string_view messages, bool lacks_a_font);

}  // namespace quire
