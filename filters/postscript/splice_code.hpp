#pragma once

#include <string>
#include "core/ticket/ticket.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Writes the splices of one job in PostScript of language level 2.
class PostScriptSplices {
 public:
  PostScriptSplices(const Splices& splices, const Output& output);

  /// The procedures, and all that is repeated, for the document's setup. It is empty if there is no stencil.
  [[nodiscard]] std::string definitions() const;
  /// Stands in the place of an image, and so starts with the unit square as its placeholder had it.
  [[nodiscard]] std::string paint(const Splice& splice) const;

 private:
  [[nodiscard]] std::string code_of(const Stencils& mark) const;

  Repeats repeats_;
  bool has_stencils_;
  bool color_;
};

}  // namespace quire
