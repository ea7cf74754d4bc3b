#pragma once

#include <functional>
#include <optional>
#include <qpdf/QPDF.hh>
#include "core/ticket/ticket.hpp"
#include "filters/flatten/resources.hpp"
#include "filters/optimize/content/bounds.hpp"

namespace quire {

/// One thing that a page paints: a path, a text object, an image, a shading, or a form that is not looked
/// into.
struct Painting {
  enum class Kind {
    /// Ghostscript can write it in the printer's language.
    plain,
    /// It is wholly transparent.
    invisible,
    /// The printer's language has nothing for it, so the page has to be rendered where it lies.
    flattened,
    /// An opaque image that the language can place.
    image,
    /// A form of quire-compose's that comes with stencils.
    stencils,
  };

  Kind kind = Kind::plain;
  /// In the page's coordinates. Of a text object this holds only the part that has to be flattened.
  Bounds bounds;
  bool is_text = false;
  /// For an image or a form: the XObject, and the map from its space to the page's.
  QPDFObjectHandle object;
  Matrix place;
};

/// What becomes of a painting in a copy of its page.
struct Treatment {
  bool kept = true;
  /// Another XObject that is drawn in the place of an image or a form.
  std::optional<QPDFObjectHandle> substitute;
};

/// Goes through pages of quire-compose's PDF and the forms on them. Both members throw UnclearContent if a
/// page has more commands or forms than any real one.
class PageReader {
 public:
  PageReader(QPDF& document, const Output& output) : document_(document), output_(output) {}

  /// From the bottom up.
  std::vector<Painting> paintings(const QPDFObjectHandle& page);
  /// A form that looks like the page after each painting has been treated as `treat` says for its index.
  QPDFObjectHandle copy(const QPDFObjectHandle& page, const std::function<Treatment(std::size_t)>& treat);

 private:
  class Pass;

  QPDF& document_;
  const Output& output_;
  ResourceSurvey survey_;
};

/// Makes a form of `content`, which calls the XObjects /Q0, /Q1 and so on.
QPDFObjectHandle make_form(QPDF& document, const std::string& content,
                           const std::vector<QPDFObjectHandle>& objects);

}  // namespace quire
