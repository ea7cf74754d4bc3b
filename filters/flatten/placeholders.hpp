#pragma once

#include <array>
#include <map>
#include <qpdf/QPDF.hh>
#include "core/system/descriptor.hpp"
#include "core/ticket/ticket.hpp"
#include "filters/splice/pixels.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Makes the forms that Ghostscript is given in the place of pictures and stencils, and keeps the splices
/// that they stand for. Each `place` maps the space of the form onto a page that is `page_height` high.
class Placeholders {
 public:
  /// Rendered pixels as the printer will get them: as a splice, or as an image that Ghostscript writes.
  using Rendered = std::variant<std::shared_ptr<const CodedPicture>, QPDFObjectHandle>;

  Placeholders(QPDF& document, const Output& output) : document_(document), output_(output) {}

  /// `photographic` pixels may be coded with loss, where that makes them much smaller.
  Rendered code(Pixels pixels, bool photographic);
  /// A form that shows the picture in the unit square, with its first row at the top unless it is
  /// `upside_down`.
  QPDFObjectHandle picture(const Rendered& picture, const Matrix& place, double page_height,
                           bool upside_down = false);
  /// For a form of quire-compose's that comes with stencils.
  QPDFObjectHandle stencils(const QPDFObjectHandle& form, const Matrix& place, double page_height);

  [[nodiscard]] const Splices& splices() const { return splices_; }

 private:
  [[nodiscard]] Matrix to_dots(double page_height) const;
  QPDFObjectHandle form_for(Splice splice, const Matrix& unit_to_form, const Matrix& place);
  /// Moves the picture's data out of memory.
  std::shared_ptr<const CodedPicture> stored(CodedPicture picture);

  QPDF& document_;
  const Output& output_;
  Splices splices_;
  Descriptor coded_;
  /// By the form and its place.
  std::map<std::pair<QPDFObjGen, std::array<double, 6>>, std::shared_ptr<const Stencils>> stencils_;
};

}  // namespace quire
