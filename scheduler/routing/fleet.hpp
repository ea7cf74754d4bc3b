#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include "scheduler/jobs/job.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {

/// The queues that one job could end up at, with what their printers can do. It is a value, so any thread may
/// have one.
class Fleet {
 public:
  struct Entry {
    std::shared_ptr<const Queue> queue;
    /// What its printer or its PPD says, if that is known.
    std::optional<Printer> answer;
  };
  /// Gives nothing for a queue that no longer exists.
  using Source = std::function<std::optional<Entry>(const std::string& name)>;

  /// Gathers all that the pool and the routes of `first` lead to, and its own printer.
  Fleet(const Queue& first, const Source& source);

  /// Null if there is no such queue.
  [[nodiscard]] const Queue* find(const std::string& name) const;
  /// What a queue offers, which may be a combined one. A pool offers whatever any of its members can do.
  [[nodiscard]] Printer printer(const Queue& queue) const;
  /// The members that a pool has now.
  [[nodiscard]] std::vector<const Queue*> members(const Queue& pool) const;

 private:
  void gather(const Queue& from, const Source& source);

  std::map<std::string, Entry> entries_;
};

/// The settings for a job of `front` that goes on to `target`, by a route or as a member of its pool. It has
/// the printer of the target, and the marks of both.
Queue combined(const Queue& front, const Queue& target);

}  // namespace quire
