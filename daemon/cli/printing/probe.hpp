#pragma once

#include <string>

namespace quire {

struct ProbeRequest {
  std::string uri;
  /// Empty for a name made from the printer's.
  std::string queue;
  bool json = false;
};

/// `quire probe`.
void probe_command(const ProbeRequest& request);

}  // namespace quire
