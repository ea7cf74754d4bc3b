#pragma once

#include <optional>

#include "filters/optimize/content/resources.hpp"
#include "filters/optimize/document/objects.hpp"

namespace quire {

/// How far a font's glyphs can reach. Nothing if the object is no font.
std::optional<FontFacts> measure_font(const QPDFObjectHandle& font);

}  // namespace quire
