#pragma once

#include <string_view>

#include "filters/optimize/content/drawing.hpp"

namespace quire {

/// Throws UnclearContent.
ContentDrawing read_drawing(std::string_view content, ContentResources& resources,
                            const Surroundings& surroundings);

}  // namespace quire
