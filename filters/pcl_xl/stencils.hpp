#pragma once

#include <map>
#include "core/ticket/ticket.hpp"
#include "filters/pcl_xl/commands.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Writes the stencils of one job in PCL XL.
class PclXlStencils {
 public:
  PclXlStencils(const Splices& splices, const Output& output);

  /// The streams for all that is repeated. They come before the first page.
  XlCommands definitions();
  XlCommands paint(const Stencils& mark);

 private:
  void add_mark(XlCommands& out, const Stencils& mark);
  void add_shapes(XlCommands& out, const Stencil& stencil) const;
  [[nodiscard]] std::string levels_of(Color color) const;

  Repeats repeats_;
  int channels_;
  int resolution_;
  /// The number of each pattern, by its palette and its rows.
  std::map<std::pair<std::string, std::string>, int> patterns_;
  /// Patterns can be defined only on a page, so these wait for the next mark.
  XlCommands new_patterns_;
};

}  // namespace quire
