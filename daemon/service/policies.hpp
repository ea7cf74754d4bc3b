#pragma once

#include <map>
#include <memory>
#include <string>
#include "daemon/net/loop.hpp"
#include "scheduler/writer/state_folder.hpp"

namespace quire {

/// The policy that each queue gives its new jobs, and all those that jobs still have. It keeps one of each,
/// and sees that a policy and the copies of its files go when the last job that needs them does.
class Policies {
 public:
  /// By the queue's name in lower case.
  using ByQueue = std::map<std::string, SharedPolicy>;

  Policies(EventLoop& loop, std::shared_ptr<StateFolder> folder, std::filesystem::path state_dir)
      : loop_(loop), folder_(std::move(folder)), state_dir_(std::move(state_dir)) {}

  /// Takes these settings' queues as the current ones. It blocks, so it is for the daemon's start.
  void load(const Settings& settings);
  /// The same without blocking. `done` is called at the moment that they become current.
  void reload(std::shared_ptr<const Settings> settings, std::function<void()> done);
  /// These ids are in the store, and are forgotten unless a job has them.
  void note_stored(const std::vector<std::string>& ids);

  /// Null if there is no such queue.
  [[nodiscard]] SharedPolicy current(const std::string& queue) const;
  /// The same for a queue of the settings in force, with new copies of any files that have been changed in
  /// place. Throws a Failure if those cannot be made.
  Task<SharedPolicy> refreshed(Queue queue);

  /// Returns the one policy that equals this.
  SharedPolicy share(SharedPolicy policy);
  SharedPolicy share(Queue queue);

  /// Adds the removal of what nothing uses any more.
  void collect_garbage(Changes& changes);

 private:
  void make_current(ByQueue policies);

  EventLoop& loop_;
  std::shared_ptr<StateFolder> folder_;
  std::filesystem::path state_dir_;
  ByQueue current_;
  /// By id. An entry is null if only the store has the policy.
  std::map<std::string, SharedPolicy> all_;
  /// Files that are being copied belong to no policy yet, so nothing is removed meanwhile.
  int copying_ = 0;
  unsigned reloads_ = 0;
};

}  // namespace quire
