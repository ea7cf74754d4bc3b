#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace quire {

/// Ghostscript's CMYK profile is that of a press, on which black ink alone is a dark grey. This writes a copy
/// into `folder` in which that ink is black, and returns the options that make Ghostscript use it.
std::vector<std::string> solid_black_options(const std::filesystem::path& folder);

}  // namespace quire
