#pragma once

#include <filesystem>
#include <vector>

#include "core/system/descriptor.hpp"
#include "filters/io/filter_main.hpp"

namespace quire {

/// Leaves word of where the job's sheets are, for `run_trial` in a later filter of the same chain.
void note_sheets(const std::filesystem::path& sheets);

enum class TrialPages { first, all };

/// What the driver's filters write, with the job's options, for pages of the job's sizes that hold nothing
/// of the document. The result is a scratch file.
Descriptor run_trial(const std::vector<std::filesystem::path>& driver, const FilterCall& job,
                     TrialPages pages);

}  // namespace quire
