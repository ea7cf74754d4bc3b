#pragma once

#include <string>
#include <string_view>

#include "daemon/printers/ask.hpp"

namespace quire {

/// A Get-Printer-Attributes request for all that `read_printer_answer` uses. `version` is 20 or 11.
std::string printer_question(const std::string& uri, int version);

/// The IPP status code of a reply, or -1 if it is too short to have one.
int reply_status(std::string_view reply);

/// Reads the bytes of a reply, trusting none of them. Throws a Failure whose sentence starts with "it".
PrinterAnswer read_printer_answer(std::string_view reply);

}  // namespace quire
