#include "filters/write/sheet_writer.hpp"

namespace quire {

void SheetWriter::count(const Side& side) {
  sent_.pages += side.pages;
  sent_.impressions += 1;
  sent_.sheets += side.back ? 0 : 1;
  missing_back_.reset();
  if (ticket_.layout.two_sided() && !side.back)
    missing_back_ = Side{side.media, side.tray, side.size, {}, true};
}

void SheetWriter::abandon() {
  drop_unsent();
  if (missing_back_) add(*missing_back_);
  drain();
}

std::unique_ptr<SheetWriter> make_writer(const Ticket& ticket, Waiter& waiter, int output) {
  return is_raster(ticket.output.language) ? make_raster_writer(ticket, waiter, output)
                                           : make_pdf_writer(ticket, output);
}

}  // namespace quire
