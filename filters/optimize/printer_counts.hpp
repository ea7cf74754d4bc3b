#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string_view>

#include "core/policy/printer.hpp"
#include "filters/optimize/content/counts.hpp"

namespace quire {

/// The size of PostScript or PCL XL that quire-ghostscript wrote, and its counts of commands, as JSON.
std::string describe_printer_job(std::string_view job, Language language);

nlohmann::ordered_json counts_as_json(const CommandCounts& counts);

}  // namespace quire
