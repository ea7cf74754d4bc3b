#pragma once

#include <string>
#include <vector>
#include "core/policy/merge_template.hpp"

namespace quire {

struct Barcode {
  struct Bar {
    double left = 0;
    double width = 0;
  };

  /// The bars are measured in modules, which are the width of the narrowest, from the start of the quiet
  /// zone.
  std::vector<Bar> bars;
  /// This includes the quiet zones.
  double modules = 0;
  /// This is the text for people, with any check digit that belongs in it.
  std::string caption;
};

/// `kind` is Code 128 or EAN-13. Throws a Failure that says why the text cannot be encoded.
Barcode encode_barcode(FrameKind kind, const std::string& text);

}  // namespace quire
