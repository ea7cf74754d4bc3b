#pragma once

#include <filesystem>
#include <string>

namespace quire {

struct ProbeRequest {
  std::string uri;
  /// If this is empty, the queue's name is made from the printer's model.
  std::string queue;
  bool json = false;
  /// The site's own quirks are beside this file, which need not exist.
  std::filesystem::path settings;
  /// If this is given, the printer's answer is written there.
  std::filesystem::path save;
};

/// Makes a name that a queue can have from a printer's model or name.
std::string queue_name_for(const std::string& model);

/// Runs `quire probe`.
void probe_command(const ProbeRequest& request);

}  // namespace quire
