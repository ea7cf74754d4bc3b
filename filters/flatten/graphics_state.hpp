#pragma once

#include <functional>
#include "filters/flatten/resources.hpp"
#include "filters/flatten/text_extent.hpp"

namespace quire {

/// As much of PDF's graphics state as decides whether and where something has to be flattened.
struct PaintingState {
  struct Ink {
    double alpha = 1;
    /// Whether it is a pattern that has to be flattened.
    bool hard_pattern = false;
  };

  /// Takes in any command. Those that do not set this state are passed over. `is_hard` judges a pattern.
  void follow(const ContentCommand& command, const QPDFObjectHandle& resources,
              const std::function<bool(const QPDFObjectHandle&)>& is_hard);
  void transform(const Matrix& by);
  /// Whether colours are mixed with the page or changed, whatever the ink is.
  [[nodiscard]] bool has_effect() const { return blends || masks || transfers; }
  [[nodiscard]] bool is_opaque() const { return !has_effect() && fill.alpha >= 1 && stroke.alpha >= 1; }
  /// How far a stroke can reach beyond its path, on the page.
  [[nodiscard]] double stroke_reach() const;

  Matrix to_page;
  /// Whether every step of `to_page` keeps the axes, so that Ghostscript's arithmetic finds the same.
  bool square = true;
  Bounds clip;
  Ink fill;
  Ink stroke;
  bool blends = false;
  bool masks = false;
  bool transfers = false;
  double line_width = 1;
  TextSettings text;
};

}  // namespace quire
