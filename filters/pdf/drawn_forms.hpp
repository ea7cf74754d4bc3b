#pragma once

#include <span>
#include <vector>

#include "core/system/descriptor.hpp"
#include "filters/pdf/object_file.hpp"
#include "overlay/draw/drawing.hpp"

namespace quire {

/// Turns drawings into Form XObjects. Cairo makes them all as pages of one PDF, so that each font is embedded
/// once; the forms are therefore written last, under numbers given out before.
class DrawnForms {
 public:
  explicit DrawnForms(ObjectFile& file) : file_(file) {}

  struct Form {
    int object = 0;
    /// From the form's coordinates to the figures'.
    Matrix place;
    Size size;
  };

  /// At least one figure, and none foreign.
  Form add(std::span<const Figure> figures);
  void finish();

 private:
  ObjectFile& file_;
  Descriptor scratch_;
  Sink buffer_{-1};
  Surface surface_;
  std::vector<int> objects_;
};

}  // namespace quire
