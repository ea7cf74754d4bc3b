#pragma once

#include <filesystem>

#include "conf/system/process.hpp"

namespace quire {

/// The settings file that `cmake --install` puts under `prefix`.
inline std::filesystem::path installed_settings(const std::filesystem::path& prefix = install_prefix()) {
  return (prefix == "/usr" ? "/" : prefix) / "etc/quire/quire.toml";
}

}  // namespace quire
