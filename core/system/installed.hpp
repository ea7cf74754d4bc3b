#pragma once

#include <filesystem>
#include <string>

namespace quire {

/// Returns the folder that Quire is installed under or was built in, judging by the running program's path.
std::filesystem::path install_prefix();

/// Returns the path of one of Quire's own filter programs.
std::filesystem::path filter_path(const std::string& name);

/// Returns the folder with CUPS's `backend` and `filter` folders: $CUPS_SERVERBIN, or else /usr/lib/cups.
std::filesystem::path cups_programs();

/// Returns the path of the settings file that `cmake --install` puts under `prefix`.
inline std::filesystem::path installed_settings(const std::filesystem::path& prefix = install_prefix()) {
  return (prefix == "/usr" ? "/" : prefix) / "etc/quire/quire.toml";
}

}  // namespace quire
