#pragma once

#include "overlay/marks/mark_layout.hpp"

namespace quire {

enum class BannerRole { start, end, separator };

/// A banner for the printable area of a portrait sheet of any size. Its background is not included.
Drawing draw_banner(const Studio& studio, const Banner& banner, BannerRole role, const MarkFacts& facts,
                    Size area);

}  // namespace quire
