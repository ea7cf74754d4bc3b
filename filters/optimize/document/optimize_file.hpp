#pragma once

#include <cstdint>
#include <string>

#include "filters/optimize/document/contents.hpp"

namespace quire {

struct Optimized {
  /// Why the original should be sent instead; empty if the output is better.
  std::string kept_because;
  ContentTotals content;
  std::size_t pages = 0;
  std::size_t shared_objects = 0;
};

/// Writes a smaller PDF that looks the same. Both are regular files, and `input` holds nothing but the PDF.
/// Throws a Failure if it is damaged or needs a password.
Optimized optimize_file(int input, int output, const AttributeCosts& costs);

}  // namespace quire
