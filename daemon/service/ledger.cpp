#include "daemon/service/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/log/log.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds flush_pause{2};
/// Deadlines go by the wall clock, which can be set, and timers do not.
constexpr std::chrono::seconds longest_sleep{60};

}  // namespace

Ledger::Ledger(EventLoop& loop, const std::shared_ptr<const Settings>& settings)
    : settings_(settings),
      store_(settings->server.state_dir),
      spool_(settings->server.state_dir),
      audit_(settings->server.state_dir, AuditHead::stored(store_)),
      last_id_(store_.last_id()),
      flush_timer_(loop),
      sweep_timer_(loop) {
  recover();
}

void Ledger::recover() {
  const Time now = current_time();
  const auto& unnoted = audit_.unnoted();
  std::set<std::filesystem::path> wanted;
  store_.each_job([&](Job job) {
    const JobId id = job.id();
    if (job.ended() ? !job.audited : job.arriving || job.state != JobState::pending) unsaved_.insert(id);
    if (job.sending && !job.ended())
      log(Level::warning, job.facts, "The server stopped while sending it, so some of it may print twice.");
    if (!job.ended()) job = recovered(std::move(job), now);
    if (job.ended()) {
      job.finished = job.finished.value_or(now);
      job.audited = job.audited || std::count(unnoted.begin(), unnoted.end(), id) > 0;
      history_.push_back(id);
    }
    if (job.spooled) {
      for (auto& path : spool_.documents(job)) wanted.insert(std::move(path));
    }
    (job.ended() ? finished_ : unfinished_).emplace(id, std::move(job));
  });
  std::stable_sort(history_.begin(), history_.end(),
                   [&](JobId a, JobId b) { return finished_.at(a).finished < finished_.at(b).finished; });
  spool_.keep_only(wanted);
  flush(Durability::synced);
}

void Ledger::on_lapse(std::function<void(Job&, Lapse)> handler) {
  on_lapse_ = std::move(handler);
}

void Ledger::expect(const Job& job) {
  const auto deadline = next_deadline(job, settings_->server);
  if (!deadline || (sweep_timer_.pending() && deadline->time >= next_sweep_)) return;
  next_sweep_ = std::min(deadline->time, current_time() + longest_sleep);
  sweep_timer_.after(
      std::chrono::ceil<std::chrono::milliseconds>(next_sweep_ - std::chrono::system_clock::now()),
      [this] { sweep(); });
}

void Ledger::sweep() {
  const Time now = current_time();
  std::vector<std::pair<JobId, Lapse>> due;
  for (const Jobs* jobs : {&unfinished_, &finished_}) {
    for (const auto& [id, job] : *jobs) {
      const auto deadline = next_deadline(job, settings_->server);
      if (!deadline || deadline->time > now) {
        expect(job);
      } else if (job.ended()) {
        unsaved_.insert(id);
      } else {
        due.emplace_back(id, deadline->lapse);
      }
    }
  }
  if (!unsaved_.empty()) flush(Durability::written);
  for (const auto& [id, lapse] : due) {
    if (unfinished_.contains(id)) on_lapse_(unfinished_.at(id), lapse);
  }
}

Job* Ledger::find(JobId id) {
  for (Jobs* jobs : {&unfinished_, &finished_}) {
    if (const auto found = jobs->find(id); found != jobs->end()) return &found->second;
  }
  return nullptr;
}

Job& Ledger::add(const Job& job, const Ticket& ticket, const JobAttributes& attributes,
                 Durability durability) {
  store_.commit(durability, [&] { store_.add(job, ticket, attributes); });
  last_id_ = job.id();
  expect(job);
  return unfinished_[job.id()] = job;
}

void Ledger::promise(Job& job, const Job& changed) {
  store_.commit(Durability::synced, [&] { store_.save(changed); });
  job = changed;
  expect(job);
}

void Ledger::record(const Job& job, Durability durability) {
  expect(job);
  unsaved_.insert(job.id());
  flush(durability);
}

void Ledger::end(Job& job, JobState state, std::string_view reason, const std::string& message) {
  job.state = state;
  job.reason = std::string(reason);
  job.message = clean_text(message, 1000);
  job.finished = current_time();
  job.open = job.arriving = job.sending = job.held = job.locked = false;
  job.password.clear();
  job.device.uri.clear();  // It may hold the printer's password.
  log(state == JobState::aborted ? Level::warning : Level::info, job.facts,
      fmt::format("{} ({}). {}", keyword(state), job.reason, job.message));
  Tally& totals = tallies_[job.facts.queue];
  ++totals.jobs[state];
  totals.pages += job.pages;
  totals.impressions += job.impressions;
  totals.sheets += job.sheets;
  const JobId id = job.id();
  finished_.insert(unfinished_.extract(id));
  history_.push_back(id);
  unsaved_.insert(id);
  flush(Durability::synced);
}

void Ledger::flush(Durability durability) {
  try {
    write_changes(durability);
    flush_timer_.cancel();
  } catch (const std::exception& error) {
    if (flush_timer_.pending()) return;
    log(Level::error,
        fmt::format("{} The jobs' records stay in memory until they can be written.", error.what()));
    flush_timer_.after(flush_pause, [this] { flush(Durability::synced); });
  }
}

/// A job's end is synced before its audit record is written, and that before its documents go. So after a
/// crash at any point, `recover` can tell how far this got, and writes no record twice.
void Ledger::write_changes(Durability durability) {
  std::vector<Job*> ended;
  for (const JobId id : unsaved_) {
    if (finished_.contains(id)) ended.push_back(find(id));
  }
  if (std::any_of(ended.begin(), ended.end(), [](const Job* job) { return !job->audited; }))
    durability = Durability::synced;
  store_.commit(durability, [&] {
    for (const JobId id : unsaved_) store_.save(*find(id));
  });
  for (Job* job : ended) {
    if (!job->audited) audit_.append(*job);
    job->audited = true;
    if (*job->finished + settings_->server.keep_documents <= current_time()) {
      spool_.discard(*job);
      job->spooled = false;
    }
    expect(*job);
  }
  const std::size_t surplus =
      history_.size() - std::min<std::size_t>(history_.size(), settings_->server.history);
  if (!ended.empty() || surplus > 0) {
    store_.commit(Durability::written, [&] {
      for (const Job* job : ended) store_.save(*job);
      for (std::size_t index = 0; index < surplus; ++index) store_.forget(history_[index]);
      audit_.head().store(store_);
    });
  }
  unsaved_.clear();
  for (std::size_t count = 0; count < surplus; ++count) {
    const auto oldest = finished_.extract(history_.front());
    if (oldest.mapped().spooled) spool_.discard(oldest.mapped());
    history_.pop_front();
  }
}

}  // namespace quire
