#pragma once

#include <filesystem>
#include <map>
#include <string_view>
#include <vector>

#include "conf/settings/queue.hpp"
#include "conf/settings/quota.hpp"
#include "conf/settings/server.hpp"

namespace quire {

/// A whole conf file, validated.
struct Settings {
  std::filesystem::path file;
  /// `server.default_queue` always names one of `queues`.
  ServerSettings server;
  /// There is at least one queue, and the queues are in the file's order.
  std::vector<Queue> queues;
  /// Sentences about what a queue asks for and cannot have, by the queue's name.
  std::map<std::string, std::vector<std::string>> warnings;
  std::vector<Quota> quotas;
  /// The index of each queue, by its name and its `cups_name`, in lower case.
  std::map<std::string, std::size_t> queue_places;

  /// Finds a queue by its name in any letter case. Returns null if there is none.
  [[nodiscard]] const Queue* find_queue(std::string_view name) const;
  /// Finds a queue as `find_queue` does, but throws a Failure that suggests a name if there is none.
  [[nodiscard]] const Queue& queue(std::string_view name) const;
};

bool is_queue_name(std::string_view name);
/// Says which names `is_queue_name` accepts.
std::string queue_name_rule();

/// Throws a Failure of the form "FILE:LINE: what is wrong, and what to write instead". Only
/// `load_settings` reads the quirks too.
Settings load_settings(const std::filesystem::path& file);
Settings parse_settings(std::string_view bytes, const std::filesystem::path& file);

}  // namespace quire
