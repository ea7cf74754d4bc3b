#pragma once

#include "core/policy/printer.hpp"
#include "daemon/printers/reply_group.hpp"

namespace quire {

/// Reads what a printer can do from its attributes.
Printer printer_in(const ReplyGroup& reply);

// These are the steps of `printer_in` that have files of their own.

/// Reads the languages, and the resolutions, pixel types and back side of each. It needs `sides` and `color`.
void read_languages(const ReplyGroup& reply, Printer& printer);

/// Reads the sizes, their ranges and their margins.
void read_paper(const ReplyGroup& reply, Printer& printer);

/// "urf-supported" holds words such as SRGB24, W8, RS300-600 and DM3. This returns the numbers of those with
/// a prefix, which is given in lower case.
std::vector<int> apple_numbers(const ReplyGroup& reply, std::string_view prefix);

}  // namespace quire
