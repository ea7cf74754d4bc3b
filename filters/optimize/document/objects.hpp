#pragma once

#include <optional>
#include <qpdf/QPDFObjectHandle.hh>
#include <string>
#include <vector>

#include "filters/optimize/content/bounds.hpp"

namespace quire {

// Ways to look at objects of any type. qpdf's own accessors warn of a wrong type, and a warning would make
// the file count as damaged.

/// The items of an array, or the values of a dictionary or of a stream's dictionary.
std::vector<QPDFObjectHandle> members_of(QPDFObjectHandle object);
/// With its slash; empty for anything but a name.
std::string name_of(QPDFObjectHandle object);
double number_of(QPDFObjectHandle object, double otherwise = unknown_number);
/// Endless for anything but a rectangle.
Bounds rectangle_of(const QPDFObjectHandle& object);
/// The identity for null, and unknown numbers for anything else that is no matrix.
Matrix matrix_of(QPDFObjectHandle object);

/// Of one page or form, decoded. A million objects take about this much.
inline constexpr std::size_t largest_content = 64 << 20;

/// A content stream, or an array of them joined. Nothing if it is damaged or passes `most_bytes`.
std::optional<std::string> decoded_content(QPDFObjectHandle streams, std::size_t most_bytes);

}  // namespace quire
