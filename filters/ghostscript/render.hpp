#pragma once

#include <string>

#include "core/ticket/ticket.hpp"

namespace quire {

// Both answer each order with "done", or with a sentence that says what went wrong.

/// An engine of the pool. For each line PATH on standard input, it renders the one page of PATH.pdf into
/// PATH.pwg, in bands.
void serve_renders(const Ticket& ticket);

/// Renders PATH.pdf into PATH.png, a pixel to the point, leaving what it does not paint transparent.
void render_picture(const Ticket& ticket, const std::string& path);

}  // namespace quire
