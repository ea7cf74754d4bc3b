#pragma once

#include <string>
#include <vector>
#include "core/base/keywords.hpp"

namespace quire {

/// Banners, inserted sheets and padding are `free`.
enum class SideKind { free, gray, color };
constexpr auto keywords(SideKind) {
  return spelled("free", "gray", "color");
}

/// Consecutive sides of one kind on one size of paper.
struct SideRun {
  SideKind kind = SideKind::free;
  /// The size's PWG name.
  std::string media;
  int sides = 0;

  bool operator==(const SideRun&) const = default;
};

/// What a job prints, in the order in which it does.
using SideRuns = std::vector<SideRun>;

}  // namespace quire
