#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "core/policy/media.hpp"
#include "daemon/cli/setup/first_settings.hpp"
#include "daemon/discovery/browser/browser.hpp"

namespace quire {

/// Prints a numbered table.
void list_found_printers(const std::vector<FoundPrinter>& printers);

/// Makes a queue's details for each of `wanted`, and asks each printer what it can do. An entry is "all", or
/// a number or a name from `found`, or a device's address. "QUEUE=" before it names the queue.
std::vector<SetupPrinter> choose_printers(const std::vector<std::string>& wanted,
                                          const std::vector<FoundPrinter>& found,
                                          const std::optional<Media>& paper);

/// Whether an entry for `choose_printers` gives an address, and so needs no search.
bool gives_address(std::string_view entry);

}  // namespace quire
