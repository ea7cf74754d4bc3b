#pragma once

#include <sys/stat.h>
#include <filesystem>
#include <map>
#include <set>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// Copies of the logos, backgrounds, inserted documents and PPDs that jobs need, in `policy/` in the state
/// folder. A copy is named by its content, so all the jobs and queues that use a file share one. Its members
/// block, and must not be called from two threads at once.
class PolicyFiles {
 public:
  explicit PolicyFiles(const std::filesystem::path& state_dir);

  /// Makes `file` the path of a synced copy of what it holds now. If it cannot be read, the last copy stands
  /// in for it, and if there is none it is left as it is. Throws a Failure if the server cannot make the
  /// copy.
  void keep(std::filesystem::path& file);
  /// The same for every file of the queue.
  Queue keep_all(Queue queue);

  /// Removes every copy but these.
  void keep_only(const std::set<std::filesystem::path>& wanted);

 private:
  /// The device, inode, size and time of the last change, by which a file is known not to have changed.
  using Stamp = std::tuple<dev_t, ino_t, off_t, time_t, long>;
  struct Copy {
    Stamp stamp;
    std::filesystem::path path;
  };

  std::filesystem::path copy_in(int source, const std::filesystem::path& name);

  std::filesystem::path folder_;
  std::map<std::filesystem::path, Copy> copies_;
};

}  // namespace quire
