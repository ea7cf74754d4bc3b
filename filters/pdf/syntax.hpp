#pragma once

#include <string>
#include <string_view>

#include "core/base/geometry.hpp"

namespace quire {

/// Without an exponent, which PDF does not have, and whatever the locale.
std::string pdf_number(double value);
/// "a b c d e f".
std::string pdf_matrix(const Matrix& matrix);
/// "[left bottom right top]".
std::string pdf_box(const Rect& box);
/// "N 0 R".
std::string pdf_reference(int object);
/// For /FlateDecode.
std::string deflate_bytes(std::string_view bytes);

}  // namespace quire
