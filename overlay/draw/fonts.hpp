#pragma once

#include <future>
#include <memory>

using PangoContext = struct _PangoContext;

namespace quire {

using TextContext = std::shared_future<std::shared_ptr<PangoContext>>;

/// Returns the process's one context for shaping text. Loading the fonts takes longer than opening most
/// documents, so the first call starts it on another thread.
const TextContext& text_context();

/// Call this before forking, when no text is in use. Pango keeps a thread for each font map, so the context
/// is dropped. The next one is made quickly, from the font list that has been loaded.
void end_font_threads();

}  // namespace quire
