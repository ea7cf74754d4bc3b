#pragma once

namespace quire {

/// Shapes, outlines and embeds the ASCII characters of the usual fonts, and throws the result away. This
/// fills the libraries' caches in a fork server, so that the processes forked from it draw their first marks
/// quickly.
void warm_up_drawing();

}  // namespace quire
