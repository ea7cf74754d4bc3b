#pragma once

#include <optional>
#include <vector>

#include "core/policy/marks.hpp"

class QPDFObjectHandle;

namespace quire {

/// The numbers in an array; none if it is not one.
std::vector<double> pdf_numbers(QPDFObjectHandle array);

/// From one, three or four parts: grey, RGB or CMYK. Any other count means no colour.
std::optional<Color> pdf_color(const std::vector<double>& parts);

/// From /BS or /Border, else 1.
double border_width(QPDFObjectHandle annotation);

}  // namespace quire
