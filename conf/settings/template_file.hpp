#pragma once

#include <filesystem>

#include "core/policy/merge_template.hpp"

namespace quire {

/// Throws a Failure of the form "FILE:LINE: what is wrong".
MergeTemplate load_template(const std::filesystem::path& file);

}  // namespace quire
