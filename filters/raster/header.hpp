#pragma once

#include <string>
#include <string_view>

#include "core/ticket/ticket.hpp"
#include "filters/raster/shape.hpp"

namespace quire {

// `language` is PWG raster (PWG 5102.4) or Apple raster throughout. They differ only in these headers.

std::size_t stream_header_size(Language language);
std::size_t page_header_size(Language language);

/// How a page's rows are stored, compared with the upright page.
struct Flips {
  bool across = false;
  bool down = false;
  bool operator==(const Flips&) const = default;
};

/// What a printer wants for the back of a sheet (PWG 5102.4 table 9).
Flips flips_for_back(SheetBack sheet_back, Sides sides);

struct PageHeader {
  RasterShape shape;
  Flips flips;
};

/// Throws a Failure for a header that is malformed, beyond the limits, or of a colour space with no meaning
/// here.
PageHeader read_page_header(Language language, std::string_view bytes);

/// With the stream's header before it if the page is the `first`. `output` has this page's media and tray.
std::string write_page_header(const Output& output, Sides sides, const PageHeader& page, bool first);

}  // namespace quire
