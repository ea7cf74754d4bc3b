#pragma once

#include "filters/io/waiter.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

/// Opens PNG, JPEG and PDF logos, each once. For a raster printer, a PDF is rendered with its transparency.
PictureSource logo_source(const Ticket& ticket, Waiter& waiter);

}  // namespace quire
