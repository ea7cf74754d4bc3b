#pragma once

#include <filesystem>
#include <string>

namespace quire {

/// The folder that Quire is installed under, or built in, found from the running program.
std::filesystem::path install_prefix();

/// The path of one of Quire's own filter programs.
std::filesystem::path filter_path(const std::string& name);

/// The settings file that `cmake --install` puts under `prefix`.
inline std::filesystem::path installed_settings(const std::filesystem::path& prefix = install_prefix()) {
  return (prefix == "/usr" ? "/" : prefix) / "etc/quire/quire.toml";
}

}  // namespace quire
