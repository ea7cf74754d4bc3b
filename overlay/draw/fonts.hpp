#pragma once

#include <future>

using PangoContext = struct _PangoContext;

namespace quire {

/// The process's one context for shaping text. The first call starts loading the fonts on another thread,
/// which takes longer than most documents take to open.
const std::shared_future<PangoContext*>& text_context();

}  // namespace quire
