#include "filters/pdf/drawn_forms.hpp"

#include <cairo-pdf.h>

#include <qpdf/QPDF.hh>

#include <algorithm>
#include <cmath>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "filters/pdf/object_copier.hpp"

namespace quire {
namespace {

cairo_status_t write_to_sink(void* sink, const unsigned char* bytes, unsigned count) {
  try {
    static_cast<Sink*>(sink)->write_unchecked({reinterpret_cast<const char*>(bytes), count});
    return CAIRO_STATUS_SUCCESS;
  } catch (const Failure&) {
    return CAIRO_STATUS_WRITE_ERROR;
  }
}

/// In whole points, which Cairo needs of a page, and within what its fixed-point numbers can hold.
Rect box_around(std::span<const Figure> figures) {
  constexpr double far = 1e6;
  Point low{far, far};
  Point high{-far, -far};
  for (const Figure& figure : figures) {
    const Rect bounds = figure.bounds().intersect({-far, -far, 2 * far, 2 * far});
    low = {std::min(low.x, std::floor(bounds.x) - 1), std::min(low.y, std::floor(bounds.y) - 1)};
    high = {std::max(high.x, std::ceil(bounds.right()) + 1),
            std::max(high.y, std::ceil(bounds.bottom()) + 1)};
  }
  return {low.x, low.y, high.x - low.x, high.y - low.y};
}

}  // namespace

DrawnForms::Form DrawnForms::add(std::span<const Figure> figures) {
  const Rect box = box_around(figures);
  if (!surface_) {
    scratch_ = make_scratch_file();
    buffer_ = Sink(scratch_.get());
    surface_.reset(cairo_pdf_surface_create_for_stream(write_to_sink, &buffer_, box.width, box.height));
  }
  cairo_pdf_surface_set_size(surface_.get(), box.width, box.height);
  const Canvas canvas(cairo_create(surface_.get()));
  transform(canvas.get(), Matrix::translate(-box.x, -box.y));
  paint(canvas.get(), figures);
  cairo_show_page(canvas.get());
  check_canvas(canvas.get());
  return {objects_.emplace_back(file_.reserve()),
          Matrix::flip(box.height).then(Matrix::translate(box.x, box.y)), box.size()};
}

void DrawnForms::finish() {
  if (!surface_) return;
  cairo_surface_finish(surface_.get());
  if (const auto status = cairo_surface_status(surface_.get()); status != CAIRO_STATUS_SUCCESS) {
    throw Failure(std::string("The marks cannot be written: ") + cairo_status_to_string(status) + ".");
  }
  buffer_.flush();
  const auto document = PdfDocument::open(std::move(scratch_));
  ObjectCopier copier(document, file_, false);
  auto pages = document->objects().getRoot().getKey("/Pages").getKey("/Kids").getArrayAsVector();
  for (std::size_t index = 0; index < objects_.size(); ++index)
    copier.copy_page_as(objects_[index], pages.at(index));
  surface_.reset();
}

}  // namespace quire
