#pragma once

#include <sys/types.h>
#include <filesystem>
#include <vector>

namespace quire {

/// If this process is root, it switches for good to the user who owns the state folder, so that the daemon
/// can use the files that it makes.
void become_state_owner(const std::filesystem::path& state_dir);

/// Lets root work as that user for a while. What it makes in the folder is then the daemon's, and a link that
/// somebody has put there leads to nothing that only root may read.
class StateOwnerScope {
 public:
  explicit StateOwnerScope(const std::filesystem::path& state_dir);
  StateOwnerScope(const StateOwnerScope&) = delete;
  StateOwnerScope& operator=(const StateOwnerScope&) = delete;
  ~StateOwnerScope();

 private:
  gid_t former_group_;
  std::vector<gid_t> former_groups_;
  bool switched_;
};

}  // namespace quire
