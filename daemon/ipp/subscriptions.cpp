#include "daemon/ipp/subscriptions.hpp"

#include <fmt/core.h>
#include <algorithm>

namespace quire {
namespace {

constexpr std::size_t most_subscriptions = 2000;
constexpr std::ptrdiff_t most_subscriptions_per_address = 100;
constexpr std::size_t most_waiting_notifications = 200;
/// The lowest value of both "job-state" and "printer-state".
constexpr int first_state_value = 3;

/// `events` runs from the narrowest name for what has happened to the widest, and the first that was asked
/// for is used.
void notify(Subscription& subscription, Notification notification,
            const std::vector<std::string_view>& events) {
  const auto named = std::find_first_of(events.begin(), events.end(), subscription.events.begin(),
                                        subscription.events.end());
  if (named == events.end()) return;
  notification.event = *named;
  notification.sequence = ++subscription.last_sequence;
  notification.time = current_time();
  subscription.waiting.push_back(std::move(notification));
  if (subscription.waiting.size() > most_waiting_notifications) subscription.waiting.pop_front();
}

}  // namespace

std::vector<std::string> notifiable_events() {
  // The last four are CUPS's.
  return {"none",
          "job-created",
          "job-completed",
          "job-stopped",
          "job-state-changed",
          "job-config-changed",
          "printer-state-changed",
          "printer-stopped",
          "printer-config-changed",
          "printer-added",
          "printer-deleted",
          "printer-modified",
          "printer-changed"};
}

Subscriptions::Subscriptions(EventLoop& loop, PrintService& service)
    : loop_(loop),
      service_(service),
      last_id_(static_cast<int>(current_time().time_since_epoch().count() % 1'000'000) * 1000) {
  service.spooler().on_change([this](const Job* job) { note_change(job); });
}

Subscription* Subscriptions::add(Subscription subscription) {
  const auto same_address = [&](const auto& other) {
    return other.second.owner.host == subscription.owner.host;
  };
  if (current().size() >= most_subscriptions ||
      std::count_if(all_.begin(), all_.end(), same_address) >= most_subscriptions_per_address)
    return nullptr;
  if (all_.empty()) {
    jobs_.clear();
    queues_.clear();
    revision_ = service_.revision();
    for (const Job* job : service_.jobs("", false)) note_job(*job);
  }
  // What a queue is like at the start of the subscription is no event.
  for (const Queue& queue : service_.settings()->queues) {
    if (subscription.queue.empty() || subscription.queue == queue.name) look_at_queue(queue, false);
  }
  last_id_ = last_id_ % 2'000'000'000 + 1;
  subscription.id = last_id_;
  if (!subscription.job) subscription.expires = current_time() + subscription.lease;
  return &(all_[last_id_] = std::move(subscription));
}

void Subscriptions::catch_up(Subscription& subscription) {
  const Job& job = service_.job(subscription.job.value_or(JobId{}));
  tell_of_job(subscription, job, {"job-created", "job-state-changed"});
  if (service_.state(job).state >= JobState::canceled)
    tell_of_job(subscription, job, {"job-completed", "job-state-changed"});
}

std::map<int, Subscription>& Subscriptions::current() {
  const Time now = current_time();
  std::erase_if(all_, [&](const auto& entry) { return entry.second.expires && *entry.second.expires < now; });
  for (auto& [id, subscription] : all_) {
    while (!subscription.waiting.empty() && subscription.waiting.front().time + event_life < now)
      subscription.waiting.pop_front();
  }
  look_at_queues();
  return all_;
}

void Subscriptions::note_change(const Job* job) {
  if (all_.empty()) return;
  // A queue is looked at afterwards, since that may ask its printer, and one look serves many changes.
  if (stale_.empty()) loop_.post([this] { current(); });
  stale_.insert(job != nullptr ? job->facts.queue : "");
  if (job == nullptr) return;
  stale_.insert(job->facts.printer);
  note_job(*job);
}

void Subscriptions::note_job(const Job& job) {
  const ShownState shown = service_.state(job);
  const auto known = jobs_.find(job.id());
  const bool is_over = shown.state >= JobState::canceled;
  std::vector<std::string_view> events{"job-state-changed"};
  if (known == jobs_.end()) {
    if (is_over) return;
    events.insert(events.begin(), "job-created");
  } else if (known->second.queue != job.facts.queue) {
    events.insert(events.begin(), "job-config-changed");
  } else if (known->second.state == shown.state && known->second.reasons == shown.reasons) {
    return;
  } else if (is_over || (shown.state == JobState::stopped && known->second.state != shown.state)) {
    events.insert(events.begin(), is_over ? "job-completed" : "job-stopped");
  }
  jobs_[job.id()] = {job.facts.queue, shown.state, shown.reasons};
  if (is_over) jobs_.erase(job.id());
  for (auto& [id, subscription] : all_) {
    if (subscription.job ? subscription.job == job.id()
                         : subscription.queue.empty() || subscription.queue == job.facts.queue)
      tell_of_job(subscription, job, events);
  }
}

void Subscriptions::tell_of_job(Subscription& subscription, const Job& job,
                                const std::vector<std::string_view>& events) {
  if (subscription.job && events.front() == "job-completed")
    subscription.expires = current_time() + event_life;
  const Caller& reader = subscription.owner;
  if (!service_.allows(reader, JobAction::list, job)) return;
  const ShownState shown = service_.state_for(reader, job);
  notify(subscription,
         {.queue = job.facts.queue,
          .text = fmt::format("Job {} is {}. {}", job.number(), keyword(shown.state), shown.message),
          .state = first_state_value + static_cast<int>(shown.state),
          .reasons = shown.reasons,
          .job = job.number(),
          .title = service_.allows(reader, JobAction::read_details, job) ? job.facts.title : "(private)",
          .impressions = job.delivery.counts.impressions},
         events);
}

bool Subscriptions::is_watched(const std::string& queue) const {
  return std::any_of(all_.begin(), all_.end(), [&](const auto& entry) {
    return entry.second.queue.empty() || entry.second.queue == queue;
  });
}

void Subscriptions::look_at_queues() {
  const std::set<std::string> stale = std::exchange(stale_, {});
  if (stale.empty()) return;
  const bool reconfigured = std::exchange(revision_, service_.revision()) != service_.revision();
  const Settings& settings = *service_.settings();
  for (const Queue& queue : settings.queues) {
    if (!reconfigured && !stale.contains("") && !stale.contains(queue.name)) continue;
    if (is_watched(queue.name)) look_at_queue(queue, reconfigured);
  }
  std::erase_if(queues_, [&](const auto& seen) {
    if (settings.find_queue(seen.first) != nullptr) return false;
    tell_of_queue({.queue = seen.first,
                   .text = seen.first + " has been removed.",
                   .state = first_state_value + static_cast<int>(QueueState::stopped),
                   .accepting = false},
                  {"printer-deleted", "printer-changed"});
    return true;
  });
}

void Subscriptions::look_at_queue(const Queue& queue, bool reconfigured) {
  const QueueStatus status = service_.status(queue);
  const SeenQueue now{status.state, status.reasons, status.accepting};
  const auto [seen, is_new] = queues_.try_emplace(queue.name, now);
  const SeenQueue before = std::exchange(seen->second, now);
  const Notification notification{
      .queue = queue.name,
      .text = fmt::format("{} is {}. {}", queue.name, keyword(status.state), status.message),
      .state = first_state_value + static_cast<int>(status.state),
      .reasons = status.reasons,
      .accepting = status.accepting};
  if (reconfigured && is_new) tell_of_queue(notification, {"printer-added", "printer-changed"});
  if (reconfigured && !is_new)
    tell_of_queue(notification, {"printer-config-changed", "printer-modified", "printer-changed"});
  if (before == now) return;
  const bool stops = now.state == QueueState::stopped && before.state != now.state;
  tell_of_queue(notification, {stops ? "printer-stopped" : "printer-state-changed", "printer-state-changed",
                               "printer-changed"});
}

void Subscriptions::tell_of_queue(const Notification& notification,
                                  const std::vector<std::string_view>& events) {
  for (auto& [id, subscription] : all_) {
    if (!subscription.is_complete() &&
        (subscription.queue.empty() || subscription.queue == notification.queue))
      notify(subscription, notification, events);
  }
}

}  // namespace quire
