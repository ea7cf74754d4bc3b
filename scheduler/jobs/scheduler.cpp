#include "scheduler/jobs/scheduler.hpp"

#include <algorithm>
#include "core/base/text.hpp"

namespace quire {
namespace {

/// After so many failures that are not the printer's, a job lets others go first while it waits.
constexpr int failures_before_giving_way = 5;

bool waits_for_retry(const Job& job, Time now) {
  const Retry* retry = job.retry();
  // A time that is further off than any delay shows that the clock has been set back.
  return retry != nullptr && retry->at && *retry->at > now && *retry->at <= now + longest_retry_delay;
}

bool occupies_printer(const Job& job) {
  const auto* turn = std::get_if<state::AwaitingTurn>(&job.state);
  return job.running() || (turn != nullptr && turn->reserved_until);
}

std::pair<std::string, std::string> queues_of(const Job& job) {
  return {ascii_lower(job.facts.queue), ascii_lower(job.facts.printer)};
}

bool gives_way(const Job& job, Time now) {
  return waits_for_retry(job, now) && job.retry()->problem.fault != Fault::printer &&
         job.delivery.failures >= failures_before_giving_way && !job.delivery.ticket;
}

}  // namespace

bool is_in_line(const Job& job) {
  const auto* receiving = std::get_if<state::Receiving>(&job.state);
  return job.is<state::Queued>() ||
         (receiving != nullptr && receiving->streamable && !receiving->holds.any());
}

void Scheduler::set_times(const JobTimes& times) {
  times_ = times;
  deadlines_.clear();
  for (const Jobs* jobs : {&unfinished_, &ended_}) {
    for (const auto& [id, job] : *jobs) {
      if (const auto deadline = next_deadline(job, times_)) deadlines_.emplace(*deadline, id);
    }
  }
}

void Scheduler::index(const Job& job) {
  if (const auto deadline = next_deadline(job, times_)) deadlines_.emplace(*deadline, job.id());
  if (occupies_printer(job)) lines_[job.printer].running = job.id();
  if (is_in_line(job)) lines_[job.printer].waiting[queues_of(job)].insert(Place(job));
}

void Scheduler::unindex(const Job& job) {
  if (const auto deadline = next_deadline(job, times_)) deadlines_.erase({*deadline, job.id()});
  const auto found = lines_.find(job.printer);
  if (found == lines_.end()) return;
  PrinterLine& line = found->second;
  if (line.running == job.id()) line.running.reset();
  if (const auto queue = line.waiting.find(queues_of(job)); queue != line.waiting.end()) {
    queue->second.erase(Place(job));
    if (queue->second.empty()) line.waiting.erase(queue);
  }
  if (!line.running && line.waiting.empty()) lines_.erase(found);
}

void Scheduler::add(Job job) {
  index(job);
  const JobId id = job.id();
  if (job.ended()) history_.push_back(id);
  (job.ended() ? ended_ : unfinished_).emplace(id, std::move(job));
}

Scheduler::Result Scheduler::apply(JobId id, const Event& event, Time now) {
  Jobs& home = unfinished_.contains(id) ? unfinished_ : ended_;
  const auto found = home.find(id);
  if (found == home.end()) return {.objection = "The job has ended."};
  Transition next = transition(found->second, event, now, times_);
  if (!next.objection.empty()) return {.objection = std::move(next.objection)};
  unindex(found->second);
  found->second = std::move(next.job);
  index(found->second);
  if (&home == &unfinished_ && found->second.ended()) {
    ended_.insert(unfinished_.extract(found));
    history_.push_back(id);
  }
  return {std::move(next.effects)};
}

std::vector<Job> Scheduler::trim_history(std::size_t most, Time cutoff) {
  std::vector<Job> forgotten;
  const auto first_is_old = [&] {
    return !history_.empty() && ended_.at(history_.front()).finished.value_or(cutoff) < cutoff;
  };
  for (; history_.size() > most || first_is_old(); history_.pop_front()) {
    forgotten.push_back(std::move(ended_.extract(history_.front()).mapped()));
    unindex(forgotten.back());
  }
  return forgotten;
}

const Job* Scheduler::first_of(const PrinterLine& line, const std::function<bool(const Job&)>& wanted) const {
  std::optional<Place> first;
  for (const auto& [queue, places] : line.waiting) {
    if (paused_.contains(queue.first) || paused_.contains(queue.second)) continue;
    const auto found = std::find_if(places.begin(), places.end(),
                                    [&](const Place& place) { return wanted(unfinished_.at(place.id)); });
    if (found != places.end() && (!first || *found < *first)) first = *found;
  }
  return first ? &unfinished_.at(first->id) : nullptr;
}

std::vector<JobId> Scheduler::dispatchable(Time now, const PrinterCheck& printer_ready) const {
  std::vector<JobId> chosen;
  for (const auto& [printer, line] : lines_) {
    if (line.running) continue;
    const Job* job = first_of(line, [&](const Job& each) { return !gives_way(each, now); });
    if (job != nullptr && !job->policy->queue.is_pool() && !waits_for_retry(*job, now) && printer_ready(*job))
      chosen.push_back(job->id());
  }
  return chosen;
}

std::vector<const Job*> Scheduler::waiting_at(const std::string& printer, std::size_t most) const {
  std::set<Place> first;
  const auto line = lines_.find(printer);
  if (line == lines_.end()) return {};
  for (const auto& [queue, places] : line->second.waiting) {
    if (!paused_.contains(queue.first) && !paused_.contains(queue.second))
      std::copy_n(places.begin(), std::min(most, places.size()), std::inserter(first, first.end()));
  }
  std::vector<const Job*> jobs;
  for (auto place = first.begin(); place != first.end() && jobs.size() < most; ++place)
    jobs.push_back(&unfinished_.at(place->id));
  return jobs;
}

std::vector<JobId> Scheduler::waiting_in_pools(std::size_t most) const {
  std::vector<JobId> ids;
  for (auto line = lines_.lower_bound("pool:"); line != lines_.end() && line->first.starts_with("pool:");
       ++line) {
    for (const Job* job : waiting_at(line->first, most)) {
      if (job->is<state::Queued>()) ids.push_back(job->id());
    }
  }
  std::sort(ids.begin(), ids.end(), [this](JobId a, JobId b) { return Place(*find(a)) < Place(*find(b)); });
  return ids;
}

std::vector<JobId> Scheduler::due(Time now) const {
  std::vector<JobId> ids;
  for (auto at = deadlines_.begin(); at != deadlines_.end() && at->first <= now; ++at)
    ids.push_back(at->second);
  return ids;
}

std::optional<Time> Scheduler::earliest_deadline() const {
  return deadlines_.empty() ? std::nullopt : std::optional(deadlines_.begin()->first);
}

bool Scheduler::is_full(std::ptrdiff_t limit) const {
  const auto undecided = [](const auto& entry) { return entry.second.ending() == nullptr; };
  return std::ssize(unfinished_) >= limit &&
         std::count_if(unfinished_.begin(), unfinished_.end(), undecided) >= limit;
}

const Job* Scheduler::find(JobId id) const {
  for (const Jobs* jobs : {&unfinished_, &ended_}) {
    if (const auto found = jobs->find(id); found != jobs->end()) return &found->second;
  }
  return nullptr;
}

const Job* Scheduler::running_at(const std::string& printer) const {
  const auto found = lines_.find(printer);
  return found != lines_.end() && found->second.running ? find(*found->second.running) : nullptr;
}

const Job* Scheduler::first_in_line(const std::string& printer) const {
  const auto found = lines_.find(printer);
  return found == lines_.end() ? nullptr : first_of(found->second, [](const Job& /*job*/) { return true; });
}

}  // namespace quire
