#pragma once

#include <filesystem>
#include <vector>
#include "core/ticket/ticket.hpp"
#include "filters/ghostscript/doubts.hpp"

namespace quire {

/// Has Ghostscript draw each page alone, and marks those of which it complains for the second engine. It
/// names no page when it complains of a whole file.
void mark_faulty_pages(const Ticket& ticket, const std::filesystem::path& file,
                       std::vector<PageSurvey>& pages);

/// Copies a PDF, with each page that needs the second engine replaced by that engine's picture of it.
void redraw_pages(const Ticket& ticket, const std::filesystem::path& from, const std::filesystem::path& to,
                  const std::vector<PageSurvey>& pages);

}  // namespace quire
