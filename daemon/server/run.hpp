#pragma once

#include <filesystem>

namespace quire {

// Both throw a Failure that names what is wrong.

/// Reads the conf file and the files that it names, and changes nothing.
void check_settings(const std::filesystem::path& file);
/// Serves until SIGTERM or SIGINT.
void serve(const std::filesystem::path& file);

}  // namespace quire
