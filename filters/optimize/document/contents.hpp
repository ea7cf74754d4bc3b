#pragma once

#include <cstddef>

#include "filters/optimize/content/rewrite.hpp"

class QPDF;

namespace quire {

class StreamStore;

/// Each page's content and each form counts once, however often it is drawn.
struct ContentTotals {
  CommandCounts before;
  CommandCounts after;
  std::size_t streams = 0;
  std::size_t rewritten = 0;
  std::size_t not_understood = 0;
};

/// Rewrites the content of the pages, of the forms that they draw, and of their annotations.
ContentTotals rewrite_contents(QPDF& document, StreamStore& store, const RewriteOptions& options);

}  // namespace quire
