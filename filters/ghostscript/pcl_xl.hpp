#pragma once

#include <string_view>
#include <vector>

#include "filters/ghostscript/side_paper.hpp"
#include "filters/io/sink.hpp"

namespace quire {

/// Copies Ghostscript's PCL XL, less its PJL, and gives each page its tray and its side of the sheet.
/// Ghostscript 10.00 calls every page a front.
void write_pcl_xl(Sink& sink, std::string_view job, const std::vector<SidePaper>& papers);

}  // namespace quire
