#pragma once

#include "core/ticket/ticket.hpp"

namespace quire {

/// Sends `input`, a regular file, to `output`: optimised if that helps, and unchanged whatever goes wrong.
/// What is before the PDF and after it, such as PJL, passes through. One line of figures goes to standard
/// error, as "DEBUG: quire-optimize " and JSON.
void optimize_or_copy(int input, int output, const Ticket& ticket);

}  // namespace quire
