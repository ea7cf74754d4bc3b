// Subscriptions to events (RFC 3995), whose notifications wait here until their client fetches them (RFC
// 3996).

#pragma once

#include <deque>
#include <map>
#include <set>
#include "daemon/service/print_service.hpp"

namespace quire {

inline constexpr std::chrono::seconds longest_lease = std::chrono::hours(24);
/// A notification is kept this long.
inline constexpr std::chrono::seconds event_life{300};

std::vector<std::string> notifiable_events();

/// What has happened to a job, or to a queue if `job` is 0. It holds only what its subscriber may see.
struct Notification {
  int sequence = 0;
  /// The event as the subscription names it.
  std::string event;
  Time time;
  std::string queue;
  std::string text;
  /// The value of "job-state" or "printer-state", and the reasons for it.
  int state = 0;
  std::vector<std::string> reasons;
  bool accepting = true;
  int job = 0;
  std::string title;
  int impressions = 0;
};

struct Subscription {
  int id = 0;
  Caller owner;
  /// Empty for the whole server.
  std::string queue;
  std::optional<JobId> job;
  std::vector<std::string> events;
  std::string user_data;
  std::chrono::seconds lease = longest_lease;
  /// One for a job has no lease. It gets this time when the job has ended.
  std::optional<Time> expires;
  int last_sequence = 0;
  std::deque<Notification> waiting;

  [[nodiscard]] bool is_complete() const { return job && expires; }
};

/// They are kept in memory only. After a restart a client is told that its subscription is not found, and
/// makes another.
class Subscriptions {
 public:
  Subscriptions(EventLoop& loop, PrintService& service);

  /// Returns null if the server, or the owner's address, has as many as it may.
  Subscription* add(Subscription subscription);
  /// Tells a subscription that came with its job what has happened to that so far.
  void catch_up(Subscription& subscription);
  void remove(int id) { all_.erase(id); }
  /// Those whose lease has not ended, with the notifications up to this moment.
  std::map<int, Subscription>& current();

 private:
  struct SeenJob {
    std::string queue;
    JobState state = JobState::pending;
    std::vector<std::string> reasons;
  };
  struct SeenQueue {
    QueueState state = QueueState::idle;
    std::vector<std::string> reasons;
    bool accepting = true;

    bool operator==(const SeenQueue&) const = default;
  };

  void note_change(const Job* job);
  void note_job(const Job& job);
  void tell_of_job(Subscription& subscription, const Job& job, const std::vector<std::string_view>& events);
  void look_at_queues();
  void look_at_queue(const Queue& queue, bool reconfigured);
  void tell_of_queue(const Notification& notification, const std::vector<std::string_view>& events);
  [[nodiscard]] bool is_watched(const std::string& queue) const;

  EventLoop& loop_;
  PrintService& service_;
  std::map<int, Subscription> all_;
  /// It starts from the clock, so that the number of a subscription from before a restart is not soon used
  /// again.
  int last_id_;
  std::map<JobId, SeenJob> jobs_;
  std::map<std::string, SeenQueue> queues_;
  unsigned revision_ = 0;
  /// The queues whose state may have changed. An empty name stands for all.
  std::set<std::string> stale_;
};

}  // namespace quire
