#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace quire {

struct MergeRequest {
  std::filesystem::path design;
  std::filesystem::path data;
  std::filesystem::path output;
  std::string order = "input";
  std::optional<int> resolution;
  std::optional<int> preview;
  std::filesystem::path images;
  std::filesystem::path cost_table;
  bool no_cost_table = false;
  std::string encoding;
  bool json = false;
};

/// Runs `quire merge`.
void merge_command(const MergeRequest& request);

}  // namespace quire
