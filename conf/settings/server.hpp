#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "conf/policy/limits.hpp"
#include "conf/policy/marks.hpp"

namespace quire {

class Section;

/// The `[server]` and `[limits]` sections.
struct ServerSettings {
  std::vector<std::string> listen{"127.0.0.1:8631"};
  std::filesystem::path state_dir;
  bool dnssd = false;
  /// Empty: the first queue in the file.
  std::string default_queue;
  ClockStyle clock;
  JobLimits job_limits;
};

ServerSettings read_server_settings(const Section& root);

}  // namespace quire
