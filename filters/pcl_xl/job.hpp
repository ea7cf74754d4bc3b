#pragma once

#include <vector>
#include "core/ticket/ticket.hpp"
#include "filters/io/sink.hpp"
#include "filters/splice/side_paper.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Copies Ghostscript's PCL XL without its PJL. Each page gets its tray and its side of the sheet, and each
/// placeholder gives way to its splice.
void write_pcl_xl(Sink& sink, std::string_view job, const Output& output,
                  const std::vector<SidePaper>& papers, const Splices& splices);

}  // namespace quire
