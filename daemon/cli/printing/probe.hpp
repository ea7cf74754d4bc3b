#pragma once

#include <string>

namespace quire {

struct ProbeRequest {
  std::string uri;
  /// If this is empty, the queue's name is made from the printer's model.
  std::string queue;
  bool json = false;
};

/// Runs `quire probe`.
void probe_command(const ProbeRequest& request);

}  // namespace quire
