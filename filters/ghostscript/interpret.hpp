#pragma once

#include <filesystem>

#include "core/ticket/ticket.hpp"

namespace quire {

struct InterpretOptions {
  std::filesystem::path folder;
  /// Each page becomes N.pdf as soon as it ends, and descriptor 4 brings a byte for each that has been
  /// taken. Otherwise all go into 1.pdf.
  bool page_by_page = false;
  /// A break rule's file: no rule fires in it, and it may leave its page unfinished.
  bool inserted = false;
};

/// Interprets the PostScript on descriptor 3, continued on standard input, into PDF. It answers with lines:
///
///   pages N               N pages have ended
///   break PAGE RULE       an operator matched that rule while that page was being drawn
///   fragment              the program drew without ending a page
///   end                   or: error REASON SENTENCE. All files are complete.
///   fatal REASON SENTENCE the same, but only the pages of `page_by_page` are.
void interpret(const Ticket& ticket, const InterpretOptions& options);

}  // namespace quire
