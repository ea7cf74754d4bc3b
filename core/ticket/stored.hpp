#pragma once

#include <string>
#include <string_view>

#include "core/ticket/ticket.hpp"

namespace quire {

// Tickets and printers' answers as versioned JSON. A member that a stored value lacks gets its default,
// so adding one needs no new version. Reading throws a Failure for a later version or damaged text.

std::string store_ticket(const Ticket& ticket);
Ticket restore_ticket(std::string_view json);

std::string store_passwords(const std::vector<std::string>& passwords);
std::vector<std::string> restore_passwords(std::string_view json);
std::string store_printer(const Printer& printer);
Printer restore_printer(std::string_view json);

}  // namespace quire
