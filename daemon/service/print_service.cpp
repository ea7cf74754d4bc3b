#include "daemon/service/print_service.hpp"

#include "scheduler/state/folder.hpp"

namespace quire {

PrintService::PrintService(EventLoop& loop, std::shared_ptr<const Settings> settings)
    : loop_(loop),
      settings_(std::move(settings)),
      driver_printers_(driver_printers(*settings_)),
      secret_(server_secret(settings_->server.state_dir)),
      ledger_(loop, settings_),
      watch_(loop, ledger_.store(),
             [this](const std::string& identity, PrinterWatch::Change change) {
               printer_heard(identity, change);
             }),
      dispatcher_(loop, settings_, ledger_, watch_),
      ready_timer_(loop) {
  ledger_.on_lapse([this](Job& job, Lapse kind) { lapse(job, kind); });
}

void PrintService::start(std::function<void()> when_ready) {
  // Clients keep what a queue first offers them, so it should not be a guess if that can be helped.
  constexpr std::chrono::milliseconds patience{2000};
  follow_queues();
  when_ready_ = std::move(when_ready);
  ready_timer_.after(watch_.all_asked() ? std::chrono::milliseconds(0) : patience, when_ready_);
}

void PrintService::configure(std::shared_ptr<const Settings> settings) {
  driver_printers_ = driver_printers(*settings);
  settings_ = std::move(settings);
  follow_queues();
  revise();
}

void PrintService::revise() {
  ++revision_;
  revised_ = current_time();
  if (on_revision_) on_revision_();
}

void PrintService::follow_queues() {
  std::vector<Device> devices;
  devices.reserve(settings_->queues.size());
  for (const Queue& each : settings_->queues) devices.push_back(each.device);
  for (auto& [id, job] : ledger_.unfinished()) {
    dispatcher_.follow_queue(job);
    if (job.provisional) devices.push_back(job.device);
  }
  watch_.watch(devices);
  ledger_.sweep();
  dispatcher_.wake_all();
}

void PrintService::printer_heard(const std::string& identity, PrinterWatch::Change change) {
  if (change.abilities) revise();
  if (ready_timer_.pending() && watch_.all_asked()) ready_timer_.after({}, when_ready_);
  if (change.came_back) {
    dispatcher_.try_again(identity);
  } else {
    dispatcher_.wake(identity);
  }
}

void PrintService::lapse(Job& job, Lapse lapse) {
  if (lapse == Lapse::expire)
    return dispatcher_.end(job, JobState::canceled, "job-canceled-after-timeout",
                           "Nobody released it in time.");
  if (lapse == Lapse::close && job.documents.empty())
    return dispatcher_.end(job, JobState::aborted, reason::interrupted, "No document came for it in time.");
  job.open = false;
  if (lapse == Lapse::release) {
    job.held = false;
    job.held_until.reset();
    job.touched = current_time();
  }
  ledger_.record(job, Durability::written);
  dispatcher_.wake(job.device.identity);
}

}  // namespace quire
