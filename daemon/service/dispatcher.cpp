#include "daemon/service/dispatcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/service/refit.hpp"

namespace quire {
namespace {

/// How long a silent upload may keep a printer from other jobs.
constexpr std::chrono::seconds contested_stall{20};

void take_counts(Job& job, const FilterReport& report) {
  job.pages = report.pages;
  job.impressions = report.impressions;
  job.sheets = report.sheets;
  if (!report.format.empty()) job.format = clean_text(report.format);
}

std::string printed_message(const Job& job) {
  return fmt::format(
      "Printed {} page{} on {} sheet{}.{}", job.pages, job.pages == 1 ? "" : "s", job.sheets,
      job.sheets == 1 ? "" : "s",
      job.repeats > 0 ? " Sending was interrupted, so some of it may have printed twice." : "");
}

}  // namespace

Dispatcher::Dispatcher(EventLoop& loop, const std::shared_ptr<const Settings>& settings, Ledger& ledger,
                       PrinterWatch& watch)
    : loop_(loop), settings_(settings), ledger_(ledger), watch_(watch) {
  for (const auto& queue : split(ledger_.store().note("paused"), ' ')) {
    if (!queue.empty()) paused_.insert(queue);
  }
}

Dispatcher::~Dispatcher() {
  requeue_all();
}

void Dispatcher::set_paused(const std::string& queue, bool paused) {
  auto changed = paused_;
  changed.erase(ascii_lower(queue));
  if (paused) changed.insert(ascii_lower(queue));
  JobStore& store = ledger_.store();
  store.commit(Durability::synced,
               [&] { store.set_note("paused", join({changed.begin(), changed.end()}, " ")); });
  paused_ = changed;
  const std::string& identity = settings_->queue(queue).device.identity;
  station(identity).news.changed = current_time();
  try_again(identity);
}

bool Dispatcher::paused(const std::string& queue) const {
  return !paused_.empty() && paused_.contains(ascii_lower(queue)) && settings_->find_queue(queue) != nullptr;
}

Dispatcher::Station& Dispatcher::station(const std::string& identity) {
  return stations_.try_emplace(identity, loop_).first->second;
}

Dispatcher::Station* Dispatcher::runner(const Job& job) {
  Station& found = station(job.device.identity);
  return found.news.running && found.news.job == job.id() ? &found : nullptr;
}

const DeviceNews* Dispatcher::news(const std::string& identity) const {
  const auto found = stations_.find(identity);
  return found == stations_.end() ? nullptr : &found->second.news;
}

Job* Dispatcher::next_job(const std::string& identity) {
  // A paused queue may have thousands of jobs in a row.
  std::string_view known_paused;
  for (auto& [id, job] : ledger_.unfinished()) {
    if (!is_ready(job) || job.facts.queue == known_paused || job.device.identity != identity) continue;
    if (!paused(job.facts.queue)) return &job;
    known_paused = job.facts.queue;
  }
  return nullptr;
}

void Dispatcher::wake_all() {
  std::set<std::string> identities;
  for (const auto& [id, job] : ledger_.unfinished()) identities.insert(job.device.identity);
  for (const auto& [identity, known] : stations_) identities.insert(identity);
  for (const auto& identity : identities) try_again(identity);
}

void Dispatcher::follow_queue(Job& job) {
  const Queue* queue = settings_->find_queue(job.facts.queue);
  if (queue == nullptr || job.state != JobState::pending) return;
  if (queue->device.uri == job.device.uri && queue->device.folder == job.device.folder) return;
  if (queue->device.identity != job.device.identity) {
    job.provisional = true;
    job.parts_done = 0;
  }
  job.device = queue->device;
  ledger_.record(job, Durability::written);
  loop_.post([this, identity = job.device.identity] { wake(identity); });
}

void Dispatcher::try_again(const std::string& identity) {
  station(identity).retry.cancel();
  wake(identity);
}

void Dispatcher::wake(const std::string& identity) {
  Station& place = station(identity);
  if (place.news.running) {
    Job& job = *ledger_.find(*place.news.job);
    if (next_job(identity) == nullptr) return;
    burst_.job_waits();
    if (job.arriving && !place.stall.pending())
      end(job, JobState::aborted, reason::interrupted, "The upload stalled while other jobs were waiting.");
    return;
  }
  while (!draining_) {
    Job* job = next_job(identity);
    if (job == nullptr) {
      place.failures = 0;
      place.news = {.changed = place.news.changed};
      return;
    }
    if (place.retry.pending() && place.news.job == job->id()) return;
    try {
      if (auto ticket = settled_ticket(*job)) start(place, *job, std::move(*ticket));
      return;
    } catch (const Failure& failure) {
      ledger_.end(*job, JobState::aborted, failure.reason(), failure.what());
    }
  }
}

/// Nothing while the printer's language is unknown, since a guess could print as pages of rubbish.
std::optional<Ticket> Dispatcher::settled_ticket(Job& job) {
  const Queue* current = settings_->find_queue(job.facts.queue);
  const PrinterNews* news = watch_.news(job.device.identity);
  const bool language_given = current != nullptr && current->printer.language;
  const bool has_driver = current != nullptr && !current->ppd.empty();
  if (job.provisional && !has_driver && news != nullptr && !news->printer &&
      !(news->asked && language_given)) {
    job.reason = "resources-are-not-ready";
    job.message = "Waiting for the printer to say what it can print. " + news->trouble;
    watch_.refresh(job.device.identity);
    return std::nullopt;
  }
  Ticket ticket = ledger_.store().ticket(job.id());
  if (job.provisional) {
    const Queue orphan{.name = job.facts.queue, .device = job.device, .layout = ticket.layout};
    const auto asked = has_driver        ? printer_from_ppd(current->ppd)
                       : news != nullptr ? news->printer
                                         : std::nullopt;
    ticket = refit(std::move(ticket), current != nullptr ? *current : orphan, asked,
                   ledger_.store().attributes(job.id()));
  }
  // A release may have put a verified name on it.
  ticket.job = job.facts;
  return ticket;
}

void Dispatcher::start(Station& station, Job& job, Ticket ticket) {
  ChainJob work{std::move(ticket), ledger_.spool().documents(job), ledger_.spool().scratch(), job.parts_done};
  work.repeats = job.repeats;
  work.standby = burst_.job_starts();
  station.control = std::make_shared<ChainControl>(job.arriving);
  station.thread =
      std::jthread([this, work = std::move(work), device = job.device, control = station.control] {
        const JobId id = work.ticket.job.id;
        const ChainResult result = print_job(work, device, *control, observer(id, device.identity));
        loop_.post([this, id, identity = device.identity, result] { chain_ended(id, identity, result); });
      });
  station.retry.cancel();
  station.news.job = job.id();
  station.news.running = true;
  station.news.changed = current_time();
  job.state = JobState::processing;
  job.started = job.started.value_or(current_time());
  job.reason.clear();
  job.message.clear();
  if (job.arriving) upload_grew(job);
}

/// Its members run on the chain's thread. What they post arrives before the chain's end does.
ChainObserver Dispatcher::observer(JobId id, const std::string& identity) {
  ChainObserver observer;
  observer.progress = [this, id](const FilterReport& report) {
    loop_.post([this, id, report] { take_counts(*ledger_.find(id), report); });
  };
  observer.sending = [this, id] {
    const auto recorded = std::make_shared<std::promise<void>>();
    loop_.post([this, id, recorded] {
      Job& job = *ledger_.find(id);
      if (!std::exchange(job.sending, true)) ledger_.record(job, Durability::synced);
      recorded->set_value();
    });
    recorded->get_future().wait();
  };
  observer.printer_reasons = [this, identity](const std::vector<std::string>& reasons) {
    loop_.post([this, identity, reasons] {
      station(identity).news.reasons = reasons;
      station(identity).news.changed = current_time();
    });
  };
  return observer;
}

void Dispatcher::chain_ended(JobId id, const std::string& identity, const ChainResult& result) {
  Station& place = station(identity);
  place.thread.join();
  burst_.job_ended();
  place.stall.cancel();
  const bool again = result.end == ChainResult::End::retry && !draining_;
  place.failures = again ? place.failures + 1 : 0;
  place.news = {.job = again ? std::optional(id) : std::nullopt,
                .trouble = again ? result.message : "",
                .changed = current_time()};
  Job& job = *ledger_.find(id);
  take_counts(job, result.report);
  for (const auto& warning : result.report.warnings) log(Level::warning, job.facts, warning);
  if (again) place.retry.after(retry_delay(place.failures), [this, identity] { wake(identity); });
  if (place.failures == 1) log(Level::warning, job.facts, result.message + " It will be tried again.");
  const bool decided = result.end == ChainResult::End::printed || result.end == ChainResult::End::failed;
  if (decided && job.arriving && job.reason.empty()) {
    early_results_[id] = result;
  } else {
    conclude(job, result);
  }
  watch_.refresh(identity);
  wake(identity);
  check_idle();
}

void Dispatcher::conclude(Job& job, const ChainResult& result) {
  const bool broken = job.open && !job.reason.empty();
  if (result.end == ChainResult::End::printed && !broken)
    return ledger_.end(job, JobState::completed, "job-completed-successfully", printed_message(job));
  if (!job.reason.empty()) {
    const bool canceled = job.reason.starts_with("job-canceled");
    return ledger_.end(job, canceled ? JobState::canceled : JobState::aborted, job.reason, job.message);
  }
  const std::string why = result.reason.empty() ? std::string(reason::aborted) : result.reason;
  // Ctrl-C and some service managers signal the filters along with us, which is no fault of the job's.
  if (result.end == ChainResult::End::failed && !draining_)
    return ledger_.end(job, JobState::aborted, why, result.message);
  if (result.end == ChainResult::End::canceled && !draining_)
    return ledger_.end(job, JobState::canceled, "job-canceled-at-device", result.message);
  job.state = JobState::pending;
  job.sending = false;
  job.parts_done = result.parts_done;
  job.repeats += result.sent ? 1 : 0;
  if (!draining_) {
    job.reason = result.end == ChainResult::End::hold ? why : "resources-are-not-ready";
    job.message = clean_text(result.message, 1000);
  }
  if (result.end == ChainResult::End::hold) {
    job.held = true;
    job.touched = current_time();
    log(Level::warning, job.facts, result.message + " It is held.");
  }
  ledger_.record(job, result.sent || draining_ ? Durability::synced : Durability::written);
  follow_queue(job);
}

void Dispatcher::end(Job& job, JobState state, std::string_view reason, const std::string& message) {
  const std::string identity = job.device.identity;
  if (Station* place = runner(job)) {
    if (!job.reason.empty()) return;
    job.reason = reason;
    job.message = message;
    place->control->stop(state == JobState::canceled ? ChainControl::Order::cancel
                                                     : ChainControl::Order::upload_broken);
    return ledger_.record(job, Durability::synced);
  }
  early_results_.erase(job.id());
  const bool in_line = is_ready(job);
  ledger_.end(job, state, reason, message);
  if (in_line) wake(identity);
}

void Dispatcher::upload_grew(const Job& job) {
  Station* place = runner(job);
  if (place == nullptr) return;
  place->control->upload_grew();
  place->stall.after(contested_stall, [this, identity = job.device.identity] { wake(identity); });
}

void Dispatcher::upload_finished(Job& job) {
  if (Station* place = runner(job)) return place->control->upload_finished();
  if (const auto early = early_results_.extract(job.id())) return conclude(job, early.mapped());
  if (is_ready(job)) wake(job.device.identity);
}

void Dispatcher::drain(std::function<void()> when_idle) {
  draining_ = true;
  when_idle_ = std::move(when_idle);
  check_idle();
}

void Dispatcher::check_idle() {
  const auto busy = [](const auto& entry) { return entry.second.news.running; };
  if (when_idle_ && std::none_of(stations_.begin(), stations_.end(), busy))
    loop_.post(std::exchange(when_idle_, nullptr));
}

void Dispatcher::requeue_all() {
  for (auto& [identity, place] : stations_) {
    if (place.news.running && place.control->order() == ChainControl::Order::go_on)
      place.control->stop(ChainControl::Order::requeue);
  }
}

}  // namespace quire
