#pragma once

namespace quire {

/// Shapes, outlines and embeds the ASCII characters of the usual fonts, and throws the result away. That
/// fills the libraries' caches, for a process whose copies will draw marks.
void rehearse_drawing();

}  // namespace quire
