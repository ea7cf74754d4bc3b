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
  /// These are the entries of the image's PDF dictionary, such as its size and colour space.
  std::string description;
  std::string data;
};

/// What a layer shows. Images and raster pages fill the unit square, and a drawing is measured in points.
using Content = std::variant<PdfForm, std::shared_ptr<const PdfImage>, std::shared_ptr<const RasterPage>,
                             std::shared_ptr<const Drawing>>;

struct Layer {
  Content content;
  Matrix place;
  /// The clip applies after the content has been moved by `place`.
  Rect clip;

  [[nodiscard]] bool drawn() const { return std::holds_alternative<std::shared_ptr<const Drawing>>(content); }
  [[nodiscard]] Layer moved(const Matrix& by, const Rect& within) const;
  /// Content is compared by its address.
  bool operator==(const Layer&) const = default;
};

/// A page of any input format, upright as a viewer would show it.
struct Page {
  Size size;
  /// Returns the layers, bottom first. They are made only when the page's sheet is built, so that waiting
  /// pages use almost no memory.
  std::function<std::vector<Layer>()> layers;
  /// This is set for a picture, which has no physical size worth keeping and is scaled to fit the paper.
  bool scale_to_fit = false;
  /// The client or the reader has already applied "orientation-requested".
  bool oriented = false;
  /// This is set for PostScript that drew something but never ended a page.
  bool fragment = false;
  /// These are the indices of the operator rules whose operands matched while the page was being drawn.
  std::vector<std::size_t> operator_breaks;
  /// In a merge, this is the record that the page belongs to.
  std::uint32_t record = 0;
};

Page blank_page(Size size);

Layer drawn_layer(Drawing drawing, Size size);

/// One side of a sheet, ready for a writer.
struct Side {
  Media media;
  std::string tray;
  /// The size is that of the side as a person holds it to read it.
  Size size;
  std::vector<Layer> layers;
  bool back = false;
  /// This counts the document's pages on the side, leaving out copies.
  int pages = 0;
  /// This is false for a side that has only a banner, an inserted page or padding.
  bool from_document = false;

  /// Removes and returns the layers that are drawings, which can be rendered without an interpreter.
  std::vector<Layer> take_drawings();
  /// Applies `by` to every layer, and sets the side's size to `new_size`.
  void transform(const Matrix& by, Size new_size);
  /// Turns the side anticlockwise if it does not lie the way that its paper goes through the printer.
  void stand_upright();
};

}  // namespace quire
