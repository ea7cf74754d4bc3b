#pragma once

#include <optional>
#include <string>
#include "core/base/geometry.hpp"

namespace quire {

struct SidePaper {
  Size size;
  /// An IPP keyword, or empty.
  std::string tray;
};

/// N, from "tray-N".
std::optional<int> tray_number(const std::string& tray);

}  // namespace quire
