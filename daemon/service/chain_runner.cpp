#include "daemon/service/chain_runner.hpp"

#include "daemon/chain/waiter.hpp"
#include "daemon/log/log.hpp"

namespace quire {
namespace {

constexpr std::chrono::milliseconds progress_interval{200};

constexpr std::size_t most_inspections = 2;
/// How long a silent upload may keep a printer from other jobs.
constexpr std::chrono::seconds longest_contested_stall{20};

/// The event loop no longer answers once the server is stopping.
template <class Answer>
void await_loop(const std::future<Answer>& answer, const ChainControl& control) {
  while (answer.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
    if (control.order() == ChainControl::Order::requeue) throw Failure("The server is stopping.");
  }
}

}  // namespace

ChainRunner::~ChainRunner() {
  shut_down();
  interrupt_all();
}

void ChainRunner::start_inspection(JobId id) {
  awaiting_inspection_.push_back(id);
  start_inspections();
}

void ChainRunner::start_inspections() {
  while (!shutting_down_ && inspections_.size() < most_inspections && !awaiting_inspection_.empty()) {
    const JobId id = awaiting_inspection_.front();
    awaiting_inspection_.pop_front();
    const auto finish = [this, id](const event::Inspected& result) {
      loop_.post([this, id, result] { finish_inspection(id, result); });
    };
    Run& run = inspections_.try_emplace(id, loop_).first->second;
    try {
      run.control = std::make_shared<ChainControl>();
      run.thread = std::jthread([finish, work = hooks_.prepare(id), control = run.control] {
        finish(inspect_documents(work, *control));
      });
    } catch (const std::exception& error) {
      finish({.result = problem_of(error)});
    }
  }
}

void ChainRunner::stop_inspection(JobId id) {
  std::erase(awaiting_inspection_, id);
  const auto found = inspections_.find(id);
  if (found != inspections_.end() && found->second.control)
    found->second.control->stop(ChainControl::Order::cancel);
}

void ChainRunner::finish_inspection(JobId id, const event::Inspected& result) {
  inspections_.erase(id);
  if (shutting_down_) return;
  hooks_.report(id, result);
  start_inspections();
}

void ChainRunner::start_attempt(const Job& job) {
  const auto finish = [this, facts = job.facts, printer = job.printer](const DeliveryResult& result) {
    loop_.post([this, facts, printer, result] { finish_attempt(facts, printer, result); });
  };
  Run& run = attempts_.try_emplace(job.id(), loop_).first->second;
  conditions_[job.printer].changed = current_time();
  const std::weak_ptr<const ForkServer> standby = burst_.job_starts();
  try {
    JobWork work = hooks_.prepare(job.id());
    work.standby = standby;
    run.control = std::make_shared<ChainControl>(job.arriving());
    work.reserve = [this, id = job.id(), control = run.control](const Charge& charge) {
      reserve(id, charge, *control);
    };
    const DeliveryObserver observer = observer_for(job, work.debug, run.control);
    run.thread = std::jthread([finish, work = std::move(work), control = run.control, observer] {
      finish(attempt_printing(work, *control, observer));
    });
  } catch (const std::exception& error) {
    finish(failed_start(error));
  }
  if (job.arriving()) upload_grew(job.id());
}

/// Its members run on the chain's thread. What they post arrives before the attempt's end does.
DeliveryObserver ChainRunner::observer_for(const Job& job, DebugLog debug,
                                           const std::shared_ptr<ChainControl>& control) {
  const JobId id = job.id();
  const auto report = [this, id](const Event& event) {
    loop_.post([this, id, event] { hooks_.report(id, event); });
  };
  DeliveryObserver observer{.debug = std::move(debug)};
  observer.given = [report](const Counts& counts) { report(event::Given{counts}); };
  observer.composed = [report, last = Instant()](const FilterReport& filters) mutable {
    if (filters.counts.sheets == 0 || instant_now() - last < progress_interval) return;
    last = instant_now();
    report(event::Composed{filters.counts});
  };
  observer.sent = [report](int printer_job) { report(event::PartSent{printer_job}); };
  observer.delayed = [report](const std::optional<PrinterDelay>& delay) { report(event::Delayed{delay}); };
  observer.delivered = [report](const std::shared_ptr<const Ticket>& ticket, SendPosition position) {
    report(event::PartDelivered{ticket, position});
  };
  observer.starting = [this, id, control](const Transmission& transmission) {
    const auto permission = std::make_shared<Permission>();
    auto answer = permission->get_future();
    loop_.post([this, id, permission, transmission] {
      attempts_.at(id).permission = permission;
      hooks_.report(id, event::PartStarting{transmission});
    });
    await_loop(answer, *control);
    if (const auto error = answer.get()) throw Failure(Fault::server, Recovery::retry, *error);
  };
  observer.printer_reasons = [this, printer = job.printer](const std::vector<std::string>& reasons) {
    loop_.post([this, printer, reasons] {
      conditions_[printer].reasons = reasons;
      conditions_[printer].changed = current_time();
    });
  };
  return observer;
}

void ChainRunner::reserve(JobId id, const Charge& charge, const ChainControl& control) {
  const auto promise = std::make_shared<std::promise<std::string>>();
  auto answer = promise->get_future();
  loop_.post([this, id, charge, promise] {
    try {
      promise->set_value(hooks_.reserve(id, charge));
    } catch (const Failure&) {
      promise->set_exception(std::current_exception());
    }
  });
  await_loop(answer, control);
  if (const std::string refusal = answer.get(); !refusal.empty()) throw Failure(over_quota_reason, refusal);
}

void ChainRunner::allow_sending(JobId id, const std::optional<std::string>& error) {
  const auto found = attempts_.find(id);
  if (found != attempts_.end() && found->second.permission)
    std::exchange(found->second.permission, nullptr)->set_value(error);
}

void ChainRunner::finish_attempt(const JobFacts& job, const std::string& printer,
                                 const DeliveryResult& result) {
  attempts_.erase(job.id);
  burst_.job_ended();
  const std::optional<Problem>& problem = result.chain.problem;
  for (const auto& warning : result.chain.report.warnings) log(Level::warning, job, warning);
  const bool interrupted = problem && shutting_down_;
  const bool will_retry = problem && problem->fault != Fault::document && problem->recovery < Recovery::hold;
  conditions_[printer] = {.trouble = will_retry ? problem->message : "", .changed = current_time()};
  hooks_.report(job.id, event::AttemptEnded{interrupted ? std::nullopt : problem, interrupted, result.fate,
                                            result.chain.report.format, result.backs, result.confirmed,
                                            result.chain.report.warnings});
}

ChainControl* ChainRunner::control_of(JobId id) {
  const auto found = attempts_.find(id);
  return found == attempts_.end() ? nullptr : found->second.control.get();
}

void ChainRunner::stop_attempt(JobId id, ChainControl::Order order) {
  if (ChainControl* control = control_of(id)) control->stop(order);
}

void ChainRunner::upload_grew(JobId id) {
  ChainControl* control = control_of(id);
  if (control == nullptr) return;
  control->upload_grew();
  attempts_.at(id).stall.after(longest_contested_stall, hooks_.upload_stalled);
}

void ChainRunner::upload_finished(JobId id) {
  if (ChainControl* control = control_of(id)) control->upload_finished();
}

void ChainRunner::shut_down() {
  shutting_down_ = true;
  for (const auto& [id, run] : inspections_) {
    if (run.control) run.control->stop(ChainControl::Order::requeue);
  }
}

void ChainRunner::interrupt_all() {
  for (const auto& [id, run] : attempts_) {
    if (run.control && run.control->order() == ChainControl::Order::go_on)
      run.control->stop(ChainControl::Order::requeue);
  }
}

std::vector<JobId> ChainRunner::attempts() const {
  std::vector<JobId> ids;
  ids.reserve(attempts_.size());
  for (const auto& [id, run] : attempts_) ids.push_back(id);
  return ids;
}

bool ChainRunner::has_stalled(JobId id) const {
  const Run& run = attempts_.at(id);
  return run.control && !run.stall.pending();
}

const DeviceCondition* ChainRunner::condition(const std::string& printer) const {
  const auto found = conditions_.find(printer);
  return found == conditions_.end() ? nullptr : &found->second;
}

}  // namespace quire
