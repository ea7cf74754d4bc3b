#include "daemon/service/print_service.hpp"

#include "scheduler/state/folder.hpp"

namespace quire {

PrintService::PrintService(EventLoop& loop, const std::shared_ptr<const Settings>& settings)
    : loop_(loop),

      secret_(server_secret(settings->server.state_dir)),
      ready_timer_(loop),
      spooler_(loop, settings, [this](PrinterMonitor::Change change) { printer_asked(change); }) {}

void PrintService::start(std::function<void()> when_ready) {
  // Clients keep what a queue first offers them, so it should not be a guess if that can be helped.
  constexpr std::chrono::milliseconds patience{2000};
  spooler_.start();
  when_ready_ = std::move(when_ready);
  ready_timer_.after(spooler_.monitor().all_asked() ? std::chrono::milliseconds(0) : patience, when_ready_);
}

void PrintService::configure(const std::shared_ptr<const Settings>& settings, std::function<void()> done) {
  spooler_.configure(settings, [this, done = std::move(done)] {
    revise();
    done();
  });
}

void PrintService::revise() {
  ++revision_;
  revised_ = current_time();
  if (on_revision_) on_revision_();
}

void PrintService::printer_asked(PrinterMonitor::Change change) {
  if (change.abilities) revise();
  if (ready_timer_.pending() && spooler_.monitor().all_asked()) ready_timer_.after({}, when_ready_);
}

}  // namespace quire
