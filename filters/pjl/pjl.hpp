#pragma once

#include <string>

#include "core/ticket/ticket.hpp"

namespace quire {

/// Opens a job in HP's Printer Job Language, sets its options, and enters the ticket's language.
std::string pjl_header(const Ticket& ticket);
std::string pjl_trailer();

}  // namespace quire
