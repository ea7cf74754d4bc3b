#pragma once

#include <optional>
#include <string>
#include <vector>

namespace quire {

struct RenderRequest {
  std::string settings;
  /// Empty for the default queue.
  std::string queue;
  std::optional<std::string> user;
  std::optional<std::string> title;
  int job = 1;
  std::string host = "localhost";
  /// In place of the queue's own.
  std::string ppd;
  std::vector<std::string> options;
  std::vector<std::string> inputs;
  std::string output;
  bool json = false;
};

/// `quire render`.
void render_command(const RenderRequest& request);

}  // namespace quire
