#pragma once

#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "filters/raster/stored_page.hpp"
#include "overlay/draw/drawing.hpp"

namespace quire {

class PdfDocument;

/// A page or a Form XObject of a PDF, in PDF's own coordinates.
struct PdfForm {
  std::shared_ptr<PdfDocument> document;
  int object = 0;
  int generation = 0;

  bool operator==(const PdfForm&) const = default;
};

/// A picture as PDF stores one. It fills the unit square.
struct PdfImage {
  /// The entries of its dictionary that describe it.
  std::string description;
  std::string data;
};

/// A raster page fills the unit square too, and a drawing is in points.
using Content = std::variant<PdfForm, std::shared_ptr<const PdfImage>, std::shared_ptr<const RasterPage>,
                             std::shared_ptr<const Drawing>>;

struct Layer {
  Content content;
  Matrix place;
  /// Applies after `place`.
  Rect clip;

  [[nodiscard]] bool drawn() const { return std::holds_alternative<std::shared_ptr<const Drawing>>(content); }
  [[nodiscard]] Layer moved(const Matrix& by, const Rect& within) const;
  /// Content is compared by its address.
  bool operator==(const Layer&) const = default;
};

/// A page of any input format, upright as a viewer would show it.
struct Page {
  Size size;
  /// From the bottom up. Made only when the page's sheet is, so that waiting pages cost next to nothing.
  std::function<std::vector<Layer>()> layers;
  /// A picture, which has no size worth keeping.
  bool elastic = false;
  /// The client or the reader has already applied "orientation-requested".
  bool oriented = false;
  /// PostScript that drew but never ended a page.
  bool fragment = false;
  /// The indices of the operator rules whose operands matched while it was being drawn.
  std::vector<std::size_t> operator_breaks;
  /// Of a merge: the record that it belongs to.
  std::uint32_t record = 0;
};

Page blank_page(Size size);

Layer drawn_layer(Drawing drawing, Size size);

/// One side of a sheet, ready for a writer.
struct Side {
  Media media;
  std::string tray;
  /// As the reader holds it.
  Size size;
  std::vector<Layer> layers;
  bool back = false;
  /// The document's pages on it, not counting copies.
  int pages = 0;

  /// Takes out the drawings, which need no interpreter to render.
  std::vector<Layer> take_drawings();
  /// Applies `by` to all that is on it, which makes it `new_size`.
  void transform(const Matrix& by, Size new_size);
  /// Turns a side that lies across its sheet anticlockwise, as paper goes through a printer short edge first.
  void stand_upright();
};

}  // namespace quire
