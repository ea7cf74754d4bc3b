#pragma once

#include "core/base/geometry.hpp"

class QPDF;
class QPDFObjectHandle;

namespace quire {

/// A form, in page coordinates, for a highlight, line, shape, ink or note that came without an appearance.
/// Null for other kinds.
QPDFObjectHandle make_markup_appearance(QPDF& objects, QPDFObjectHandle annotation, const Rect& page);

}  // namespace quire
