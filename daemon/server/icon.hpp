#pragma once

#include <string>

namespace quire {

/// The queues' icon, an open booklet, as a square PNG of `size` pixels.
std::string icon_png(int size);

}  // namespace quire
