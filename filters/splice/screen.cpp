#include "filters/splice/screen.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace quire {

namespace {

std::size_t angle_for(const Stencils& mark, Color color) {
  std::vector<Color> colors;
  for (auto each = mark.begin(); each != mark.end() && each->color != color; ++each) {
    if (std::count(colors.begin(), colors.end(), each->color) == 0) colors.push_back(each->color);
  }
  return colors.size();
}

}  // namespace

Screen make_screen(const Stencils& mark, const Stencil& stencil, int resolution) {
  const bool coarse = resolution < fine_screen_resolution;
  const int side = coarse ? 13 : 29;
  // Pixels for which x + step * y leaves the same remainder lie at the same place in their dots.
  const std::array steps = coarse ? std::array{5, 8, 3, 10} : std::array{12, 17, 6, 23};
  const int step = steps.at(angle_for(mark, stencil.color) % steps.size());
  const auto place_in_dot = [&](int x, int y) { return ((x + step * y) % side + side) % side; };
  std::vector<std::pair<int, int>> by_distance;
  for (int y = -3; y <= 3; ++y) {
    for (int x = -3; x <= 3; ++x) by_distance.emplace_back(x * x + y * y, place_in_dot(x, y));
  }
  std::stable_sort(by_distance.begin(), by_distance.end(),
                   [](auto one, auto other) { return one.first < other.first; });
  std::vector<bool> inked(side);
  long wanted = std::clamp(std::lround(stencil.opacity * side), 1L, side - 1L);
  for (const auto& [distance, place] : by_distance) {
    if (wanted == 0 || inked[place]) continue;
    inked[place] = true;
    --wanted;
  }
  Screen screen{side};
  for (int y = 0; y < side; ++y) {
    unsigned row = 0;
    for (int x = 0; x < side; ++x) row |= inked[place_in_dot(x, y)] ? 0x80000000U >> x : 0U;
    for (int shift = 24; shift >= 0; shift -= 8) screen.rows += static_cast<char>(row >> shift);
  }
  return screen;
}

}  // namespace quire
