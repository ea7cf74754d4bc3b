#pragma once

#include <future>
#include <memory>

using PangoContext = struct _PangoContext;

namespace quire {

using TextContext = std::shared_future<std::shared_ptr<PangoContext>>;

/// The process's one context for shaping text. The first call starts loading the fonts on another thread,
/// which takes longer than most documents take to open.
const TextContext& text_context();

}  // namespace quire
