#pragma once

#include <string>

#include "core/policy/resolution.hpp"

namespace quire {

/// Ghostscript 10.05 writes every letter as a filled path, which makes a page of text some thirty times as
/// large as 10.00 does. This turns the small filled paths of a job into the characters of a bitmap font, and
/// returns the job as 10.00 would have written it.
std::string with_bitmap_text(std::string_view job, Dpi resolution);

}  // namespace quire
