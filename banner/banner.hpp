#pragma once

#include "overlay/marks/mark_layout.hpp"

namespace quire {

enum class BannerRole { start, end, separator };

/// Draws a banner, without its background, for the printable area of a portrait sheet of any size.
Drawing draw_banner(const DrawingResources& resources, const Banner& banner, BannerRole role,
                    const MarkFacts& facts, Size area);

}  // namespace quire
