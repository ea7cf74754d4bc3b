#pragma once

#include <vector>
#include "filters/optimize/content/bounds.hpp"

namespace quire {

/// The parts of a page that have to be rendered: a few boxes that do not touch, on a grid of pixels.
class Regions {
 public:
  /// `page` starts at the origin, and the grid at its top left corner.
  Regions(Size page, double pixels_per_point) : page_(page), scale_(pixels_per_point) {}

  void add(const Bounds& bounds);
  [[nodiscard]] bool cover(const Bounds& bounds) const;
  [[nodiscard]] const std::vector<Bounds>& boxes() const { return boxes_; }

 private:
  void join_near(Bounds box);

  Size page_;
  double scale_;
  /// Boxes that are closer than this become one. It grows as long as there are too many.
  double gap_ = 4;
  std::vector<Bounds> boxes_;
};

}  // namespace quire
