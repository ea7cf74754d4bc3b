#pragma once

#include <optional>

#include "overlay/draw/drawing.hpp"

class QPDFObjectHandle;

namespace quire {

/// Whether the annotation is a text or choice field, whose appearance follows from its value.
bool is_typed_field(QPDFObjectHandle annotation);

/// A form field or a free-text note of that size, drawn from its value in any script. Nothing for other
/// kinds.
std::optional<Drawing> draw_field(QPDFObjectHandle annotation, Size size, const Typesetter& typesetter);

}  // namespace quire
