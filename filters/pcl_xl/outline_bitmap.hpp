#pragma once

#include <compare>
#include <string>
#include <vector>

namespace quire {

/// The outline of a letter, in dots from the top left corner of its bounding box.
struct LetterOutline {
  enum class Step { move, line, curve };
  struct Dot {
    int x = 0;
    int y = 0;
    auto operator<=>(const Dot&) const = default;
  };

  std::vector<Step> steps;
  /// A curve has three of these, and any other step has one.
  std::vector<Dot> dots;
  bool even_odd = false;
  auto operator<=>(const LetterOutline&) const = default;
};

/// Returns the outline filled, as the data of a PCL XL bitmap character. It is empty if no dot would be
/// inked.
std::string outline_bitmap(const LetterOutline& outline, int width, int height);

}  // namespace quire
