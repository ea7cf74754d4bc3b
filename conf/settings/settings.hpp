#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "conf/settings/queue.hpp"
#include "conf/settings/server.hpp"

namespace quire {

/// A whole conf file, validated.
struct Settings {
  std::filesystem::path file;
  /// Its `default_queue` names one of `queues`.
  ServerSettings server;
  /// In the file's order; at least one.
  std::vector<Queue> queues;

  /// In any letter case; null if there is none.
  [[nodiscard]] const Queue* find_queue(std::string_view name) const;
  /// The same, but throws a Failure that suggests a name.
  [[nodiscard]] const Queue& queue(std::string_view name) const;
};

/// Throws a Failure of the form "FILE:LINE: what is wrong, and what to write instead".
Settings load_settings(const std::filesystem::path& file);
Settings parse_settings(std::string_view bytes, const std::filesystem::path& file);

}  // namespace quire
