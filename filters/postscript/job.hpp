#pragma once

#include <vector>
#include "core/ticket/ticket.hpp"
#include "filters/io/sink.hpp"
#include "filters/splice/side_paper.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Copies the PostScript of Ghostscript's ps2write device. The job and its pages get the commands for their
/// paper, sides and finishing, and each placeholder gives way to its splice.
void write_postscript(Sink& sink, std::string_view program, const Ticket& ticket,
                      const std::vector<SidePaper>& papers, const Splices& splices);

}  // namespace quire
