#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "daemon/printers/ask.hpp"

namespace quire {

/// Sends an IPP request's bytes to the printer and returns those of its reply.
using PostIpp = std::function<std::string(const std::string&)>;

/// Returns the reply to Get-Printer-Attributes. It asks for everything, and then for less or in IPP/1.1 if
/// the printer cannot answer that.
std::string request_printer_attributes(const std::string& uri, const PostIpp& post);

/// The IPP status code of a reply, or -1 if it is too short to have one.
int reply_status(std::string_view reply);

/// Reads the bytes of a reply, trusting none of them. Throws a Failure whose sentence starts with "it".
PrinterAnswer read_printer_answer(std::string_view reply);

}  // namespace quire
