#pragma once

#include <optional>
#include <string>
#include <vector>

namespace quire {

struct RenderRequest {
  std::string settings;
  /// If this is empty, the default queue is used.
  std::string queue;
  std::optional<std::string> user;
  std::optional<std::string> title;
  int job = 1;
  std::string host = "localhost";
  /// If this is given, it is used in place of the queue's own PPD.
  std::string ppd;
  /// The groups that rules and quotas take the user to be in.
  std::vector<std::string> groups;
  std::vector<std::string> options;
  std::vector<std::string> inputs;
  std::string output;
  bool json = false;
};

/// Runs `quire render`.
void render_command(const RenderRequest& request);

}  // namespace quire
