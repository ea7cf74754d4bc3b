#pragma once

#include <map>
#include <set>
#include "filters/write/engine_pool.hpp"

namespace quire {

/// Tells from its content whether a side has colour.
class ColorFinder {
 public:
  ColorFinder(const Ticket& ticket, Waiter& waiter);

  bool has_color(Side side);

 private:
  bool rendering_has_color(Side side);

  /// The job's own, but for a coarse sRGB raster.
  Ticket ticket_;
  EnginePool engines_;
  /// The answer for each arrangement of a PDF's pages, so that copies are not looked at again.
  std::map<std::vector<std::tuple<const void*, int, double, double>>, bool> known_;
  /// Keeps the addresses in `known_` from being used again.
  std::set<std::shared_ptr<PdfDocument>> documents_;
};

}  // namespace quire
