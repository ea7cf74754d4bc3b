#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quire {

std::string toml_string(std::string_view text);
std::string toml_list(const std::vector<std::string>& texts);
/// One or more comment lines, of a width that reads easily.
std::string toml_comment(std::string_view sentence);

/// Why `quired --check` would refuse these settings, or an empty string. It does not read a queue's PPD.
std::string fault_in_settings(const std::string& text);

}  // namespace quire
