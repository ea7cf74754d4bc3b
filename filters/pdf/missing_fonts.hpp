#pragma once

#include <optional>
#include <qpdf/QPDFObjectHandle.hh>
#include "filters/pdf/shown_strings.hpp"

namespace quire {

/// Gives the composite fonts that a document does not embed the outlines of installed ones. No printer can be
/// relied on to have a Chinese, Japanese or Korean font, and Ghostscript draws Latin letters in their place.
class MissingFonts {
 public:
  explicit MissingFonts(QPDF& document) : document_(document) {}

  /// Embeds a replacement in `font`, which is a Type 0 font dictionary, unless it has a font program.
  void supply(QPDFObjectHandle font);

 private:
  QPDF& document_;
  std::optional<ShownStrings> strings_;
  int supplied_ = 0;
};

}  // namespace quire
