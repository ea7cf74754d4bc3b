#pragma once

#include <map>
#include <span>
#include "filters/pdf/traced_picture.hpp"
#include "filters/splice/stencil.hpp"
#include "overlay/draw/drawing.hpp"

namespace quire {

/// Gives the outlines of figures, for PostScript and PCL XL.
class FigureStencils {
 public:
  /// Whether the figure is better printed as stencils than by Ghostscript. That holds for what is
  /// translucent, and for the line around letters, which would be written out in full on every page.
  bool suit(const Figure& figure);
  /// All the figures suit. The result is in the stencils' units, after `to_form` has been applied.
  Stencils of(std::span<const Figure> figures, const Matrix& to_form);

 private:
  const std::optional<std::vector<Tint>>& tints_of(const std::shared_ptr<const Picture>& picture,
                                                   double opacity);

  std::map<std::pair<std::shared_ptr<const Picture>, double>, std::optional<std::vector<Tint>>> traced_;
};

}  // namespace quire
