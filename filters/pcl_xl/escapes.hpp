#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// `job` with the printer's escape taken out of its images, palettes and bitmap glyphs, or nothing if these
/// hold none. An image keeps its pixels. A palette changes by one level in 255 and a glyph by one dot.
/// An escape anywhere else stays, as does the PJL around the job. Throws a Failure if `job` is malformed.
std::optional<std::string> recode_escapes(std::string_view job);

}  // namespace quire
