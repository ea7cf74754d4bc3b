#include "daemon/service/spooler.hpp"

#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/printers/driver.hpp"
#include "scheduler/jobs/policy_change.hpp"
#include "scheduler/request/bind.hpp"

namespace quire {
namespace {

/// Deadlines go by the wall clock, which can be set, and timers do not.
constexpr std::chrono::seconds longest_sleep{30};

constexpr std::chrono::seconds pool_interval{2};

JobTimes times_of(const ServerSettings& server) {
  return {server.limits.open_time, server.keep_documents};
}

}  // namespace

std::map<std::string, Printer> driver_printers(const Settings& settings) {
  std::map<std::string, Printer> printers;
  for (const Queue& queue : settings.queues) {
    if (!queue.ppd.empty()) printers[queue.name] = printer_from_ppd(queue.ppd);
  }
  return printers;
}

/// Carries out the effects of one transition. None of them changes a job before it returns.
class Spooler::EffectRunner {
 public:
  EffectRunner(Spooler& spooler, const Job& job)
      : spooler_(spooler), writer_(spooler.writer_), runner_(spooler.runner_), job_(job) {}

  void operator()(const effect::Save& save) const {
    writer_.save(job_.id(), save.synced ? Durability::synced : Durability::written);
  }
  void operator()(const effect::StartInspection& /*effect*/) const { runner_.start_inspection(job_.id()); }
  void operator()(const effect::StopInspection& /*effect*/) const { runner_.stop_inspection(job_.id()); }
  void operator()(const effect::StartAttempt& /*effect*/) const { runner_.start_attempt(job_); }
  void operator()(const effect::FinishStream& /*effect*/) const { runner_.upload_finished(job_.id()); }
  void operator()(const effect::AllowSending& /*effect*/) const {
    writer_.when_stored(
        [&runner = runner_, id = job_.id()](const auto& error) { runner.allow_sending(id, error); });
  }
  void operator()(const effect::StopAttempt& stop) const {
    runner_.stop_attempt(job_.id(),
                         stop.canceled ? ChainControl::Order::cancel : ChainControl::Order::upload_broken);
  }
  void operator()(const effect::Settle& settle) const {
    writer_.settle(job_.id(), settle.discard_documents);
    Tally& tally = spooler_.tallies_[job_.facts.queue];
    ++tally.jobs[job_.ending()->state];
    tally.pages += job_.delivery.counts.pages;
    tally.impressions += job_.delivery.counts.impressions;
    tally.sheets += job_.delivery.counts.sheets;
  }
  void operator()(const effect::CountUsage& /*effect*/) const {
    const Counts& counts = job_.delivery.counts;
    spooler_.account(
        {job_.facts.user,
         job_.sender.groups,
         job_.facts.queue,
         job_.facts.printer,
         job_.finished.value_or(Time()),
         {1, counts.pages, counts.impressions, counts.sheets, job_.charged.value_or(Amounts{})}});
  }
  void operator()(const effect::DiscardDocuments& /*effect*/) const { writer_.discard_documents(job_); }
  void operator()(const effect::Log& entry) const {
    log(entry.warning ? Level::warning : Level::info, job_.facts, entry.sentence);
  }

 private:
  Spooler& spooler_;
  StoreWriter& writer_;
  ChainRunner& runner_;
  const Job& job_;
};

Spooler::Spooler(EventLoop& loop, std::shared_ptr<const Settings> settings,
                 std::function<void(PrinterMonitor::Change)> printer_asked)
    : loop_(loop),
      settings_(std::move(settings)),
      driver_printers_(driver_printers(*settings_)),
      folder_(std::make_shared<StateFolder>(*settings_)),
      reader_(settings_->server.state_dir),
      policies_(loop, folder_, settings_->server.state_dir),
      writer_(loop, folder_, scheduler_,
              {.complete = [this](Changes& changes) { policies_.collect_garbage(changes); },
               .settled = [this](JobId id, bool discarded) { apply(id, event::Settled{discarded}); }}),
      monitor_(loop,
               {.address =
                    [this](const Device& device) {
                      return PrinterAddress{parse_printer_uri(device.uri),
                                            {device.authority, certificates()},
                                            debug_switches_.for_printer(device.identity)};
                    },
                .load = [this](const std::string& printer) { return reader_.note("printer " + printer); },
                .store =
                    [this](const std::string& printer, const std::string& answer) {
                      writer_.set_note("printer " + printer, answer, Durability::written);
                    },
                .asked =
                    [this, tell = std::move(printer_asked)](const std::string& printer,
                                                            PrinterMonitor::Change change) {
                      if (change.abilities) pools_.forget_fits();
                      tell(change);
                      on_change_(nullptr);
                      if (change.came_back) retry_now(printer);
                      advance_soon();
                    }}),
      pools_(scheduler_, policies_, monitor_,
             {.fits = [this](const Job& job) { return fits_of(job); },
              .paused = [this](const std::string& queue) { return paused(queue); },
              .apply = [this](JobId id, const Event& event) { apply(id, event); }}),
      deadline_timer_(loop),
      pool_timer_(loop),
      runner_(loop, {.prepare = [this](JobId id) { return prepare_work(id); },
                     .report = [this](JobId id, const Event& event) { take_report(id, event); },
                     .reserve = [this](JobId id, const Charge& charge) { return reserve(id, charge); },
                     .upload_stalled = [this] { advance_soon(); }}) {
  check_rules(*settings_);
  recover();
}

void Spooler::recover() {
  StateFolder::Contents contents = folder_->load();
  last_id_ = contents.last_id;
  policies_.note_stored(contents.policy_ids);
  policies_.load(*settings_);
  scheduler_.set_times(times_of(settings_->server));
  for (const auto& queue : split(reader_.note("paused"), ' ')) {
    if (!queue.empty()) paused_.insert(queue);
  }
  for (const auto& line : split(reader_.note("rejecting"), '\n')) {
    if (const auto space = line.find(' '); space != std::string::npos)
      rejections_[line.substr(0, space)] = line.substr(space + 1);
  }
  for (Job& job : contents.jobs) {
    if (job.policy) job.policy = policies_.share(job.policy);
    if (job.placement && job.placement->pool) job.placement->pool = policies_.share(job.placement->pool);
    if (job.charge) ledger_.note_reservation(job);
    const JobId id = job.id();
    scheduler_.add(std::move(job));
    apply(id, event::Restart{contents.audited.contains(id)});
  }
}

void Spooler::configure(const std::shared_ptr<const Settings>& settings, std::function<void()> done) {
  check_rules(*settings);
  policies_.reload(settings, [this, settings, printers = driver_printers(*settings), done = std::move(done)] {
    settings_ = settings;
    driver_printers_ = printers;
    pools_.forget_fits();
    follow_settings();
    done();
    on_change_(nullptr);
  });
}

void Spooler::follow_settings() {
  started_ = true;
  scheduler_.set_times(times_of(settings_->server));
  update_paused_queues();
  debug_switches_.configure(settings_);
  budget_->resize(settings_->server.limits.render_slots);
  std::vector<JobId> ids;
  for (const auto& [id, job] : scheduler_.unfinished()) ids.push_back(id);
  std::vector<Device> devices;
  for (const Queue& queue : settings_->queues) devices.push_back(policies_.current(queue.name)->queue.device);
  std::set<const Policy*> seen;
  for (const JobId id : ids) {
    follow_queue(id, true);
    if (scheduler_.find(id)->retry() != nullptr) apply(id, event::RetryNow{});
    const Policy* policy = scheduler_.find(id)->policy.get();
    if (policy != nullptr && seen.insert(policy).second) devices.push_back(policy->queue.device);
  }
  monitor_.monitor(devices);
  forget_old_jobs();
  advance_soon();
}

void Spooler::forget_old_jobs() {
  const auto kept = settings_->server.keep_audit;
  if (!kept || draining_) return;
  const Time cutoff = current_time() - *kept;
  for (const Job& job : scheduler_.trim_history(settings_->server.history, cutoff)) writer_.forget(job);
  writer_.remove_audit_records_before(cutoff);
  // Each removal writes the log anew, so it is not done often.
  retention_timer_.after(
      std::clamp<std::chrono::seconds>(*kept / 10, std::chrono::seconds(1), std::chrono::days(1)),
      [this] { forget_old_jobs(); });
}

void Spooler::follow_queue(JobId id, bool after_reload) {
  const Job& job = *scheduler_.find(id);
  if (!job.policy) return;
  const SharedPolicy own = policies_.current(job.facts.queue);
  const SharedPolicy printing = policies_.current(job.policy->queue.printing_queue());
  if (!own || !printing) return;
  auto revised = own == printing ? revised_policy(job, own->queue)
                                 : revised_policy(job, combined(own->queue, printing->queue));
  if (!revised) return;
  const SharedPolicy policy = policies_.share(std::move(*revised));
  // A reload may follow a change that the settings do not show, such as a driver that has been installed.
  if (policy != job.policy || after_reload) apply(id, event::ReplacePolicy{policy});
}

void Spooler::add(Job job, StoredRequest request) {
  last_id_ = job.id();
  scheduler_.add(std::move(job));
  writer_.save(last_id_, Durability::written);
  writer_.save_request(last_id_, std::move(request));
  on_change_(scheduler_.find(last_id_));
  // The settings may have been reloaded while the job's policy was being copied.
  follow_queue(last_id_);
  advance_soon();
}

std::string Spooler::apply(JobId id, const Event& event) {
  const Scheduler::Result result = scheduler_.apply(id, event, current_time());
  for (const Effect& effect : result.effects) std::visit(EffectRunner(*this, *scheduler_.find(id)), effect);
  if (result.objection.empty()) on_change_(scheduler_.find(id));
  advance_soon();
  return result.objection;
}

void Spooler::take_report(JobId id, const Event& event) {
  const Job* job = scheduler_.find(id);
  const auto* inspected = std::get_if<event::Inspected>(&event);
  const auto* facts = inspected != nullptr ? std::get_if<DocumentFacts>(&inspected->result) : nullptr;
  if (facts != nullptr && job != nullptr && job->is<state::Inspecting>()) {
    apply_rules_to(id, [&](RuleSubject& subject) {
      subject.documents = *facts;
      subject.formats = facts->formats;
    });
  }
  if (const auto* end = std::get_if<event::AttemptEnded>(&event); end != nullptr && job != nullptr)
    pools_.note_attempt(job->printer, end->problem && end->problem->fault == Fault::printer);
  apply(id, event);
  const bool over =
      std::holds_alternative<event::AttemptEnded>(event) || std::holds_alternative<event::Inspected>(event);
  if (!over || scheduler_.find(id) == nullptr) return;
  monitor_.refresh(scheduler_.find(id)->printer);
  follow_queue(id);
}

void Spooler::set_paused(const std::string& queue, bool paused) {
  paused_.erase(ascii_lower(queue));
  if (paused) paused_.insert(ascii_lower(queue));
  writer_.set_note("paused", join({paused_.begin(), paused_.end()}, " "), Durability::synced);
  update_paused_queues();
  pauses_changed_ = current_time();
  retry_now(settings_->queue(queue).device.identity);
  on_change_(nullptr);
  advance_soon();
}

void Spooler::set_rejection(const std::string& queue, const std::optional<std::string>& reason) {
  rejections_.erase(ascii_lower(queue));
  if (reason) rejections_[ascii_lower(queue)] = *reason;
  std::string lines;
  for (const auto& [name, why] : rejections_) lines.append(name).append(" ").append(why).append("\n");
  writer_.set_note("rejecting", lines, Durability::synced);
  pauses_changed_ = current_time();
  on_change_(nullptr);
}

const std::string* Spooler::rejection(const std::string& queue) const {
  const auto found = rejections_.find(ascii_lower(queue));
  return found == rejections_.end() ? nullptr : &found->second;
}

bool Spooler::paused(const std::string& queue) const {
  // Nobody could resume a queue that has gone, so its jobs are let through.
  return !paused_.empty() && paused_.contains(ascii_lower(queue)) && policies_.current(queue) != nullptr;
}

void Spooler::update_paused_queues() {
  std::set<std::string> in_force = paused_;
  std::erase_if(in_force, [this](const std::string& queue) { return !paused(queue); });
  scheduler_.set_paused_queues(std::move(in_force));
}

void Spooler::retry_now(const std::string& printer) {
  if (const Job* job = scheduler_.first_in_line(printer)) apply(job->id(), event::RetryNow{});
}

StoredRequest Spooler::request(JobId id) {
  const StoredRequest* unwritten = writer_.unwritten_request(id);
  return unwritten != nullptr ? *unwritten : reader_.request(id);
}

std::optional<Printer> Spooler::answer_of(const std::string& printer) const {
  const MonitoredPrinter* known = monitor_.find(printer);
  return known != nullptr ? known->printer : std::nullopt;
}

JobWork Spooler::prepare_work(JobId id) {
  const Job& job = *scheduler_.find(id);
  return {job,
          job.with_rules(request(id).all()),
          answer_of(job.printer),
          spool().documents(job),
          spool().scratch(),
          certificates(),
          passwords(),
          debug_switches_.for_job(job.facts),
          budget_,
          job.is<state::Inspecting>() ? std::optional(fleet(job.policy->queue)) : std::nullopt,
          is_counted(job)};
}

bool Spooler::could_stream(const Job& job) {
  return printer_is_known(job) && !needs_inspection(job) && !is_counted(job) &&
         prints_as_it_arrives(job.policy->queue, answer_of(job.printer),
                              job.with_rules(request(job.id()).all()));
}

/// No job is made while the printer's language is unknown, since a guess could print as pages of rubbish.
bool Spooler::printer_is_known(const Job& job) const {
  const Queue& policy = job.policy->queue;
  const MonitoredPrinter* known = monitor_.find(job.printer);
  return known == nullptr || known->printer || !policy.ppd.empty() ||
         (known->asked && policy.printer.language);
}

ShownState Spooler::shown(const Job& job) const {
  if (job.ending() != nullptr) return shown_state(job);
  const MonitoredPrinter* known = monitor_.find(job.printer);
  QueueCondition queue{(!job.running() && (paused(job.facts.queue) || paused(job.facts.printer))) ||
                       (known != nullptr && known->status.stopped)};
  if (!printer_is_known(job))
    queue.not_ready = "Waiting for the printer to say what it can print. " + known->trouble;
  return shown_state(job, queue);
}

const DeviceCondition* Spooler::condition(const std::string& printer) const {
  const bool in_use =
      scheduler_.running_at(printer) != nullptr || scheduler_.first_in_line(printer) != nullptr;
  return in_use ? runner_.condition(printer) : nullptr;
}

Time Spooler::state_changed(const std::string& printer) const {
  const DeviceCondition* known = runner_.condition(printer);
  return std::max(pauses_changed_, known != nullptr ? known->changed : Time());
}

void Spooler::drain(std::function<void()> when_idle) {
  draining_ = true;
  when_idle_ = std::move(when_idle);
  runner_.shut_down();
  advance_soon();
}

void Spooler::advance_soon() {
  if (!std::exchange(advance_posted_, true)) loop_.post([this] { advance(); });
}

void Spooler::advance() {
  advance_posted_ = false;
  if (!started_) return;
  const Time now = current_time();
  for (const JobId id : scheduler_.due(now)) apply(id, event::Deadline{});
  for (const Job& job : scheduler_.trim_history(settings_->server.history)) writer_.forget(job);
  if (!draining_) {
    // A printer that is out of paper tells nobody when it has some again.
    if (pools_.advance(now)) pool_timer_.after(pool_interval, [this] { advance_soon(); });
    for (const JobId id :
         scheduler_.dispatchable(now, [this](const Job& job) { return printer_is_known(job); }))
      apply(id, event::Dispatch{});
    watch_running_jobs();
  } else if (when_idle_ && runner_.attempts().empty()) {
    // The first batch settles the last jobs, and the second stores that it has.
    writer_.when_stored([this, done = std::exchange(when_idle_, nullptr)](const auto& /*error*/) {
      writer_.when_stored([done](const auto& /*error*/) { done(); });
    });
  }
  if (const auto deadline = scheduler_.earliest_deadline()) {
    const auto wait = std::min(*deadline, now + longest_sleep) - std::chrono::system_clock::now();
    deadline_timer_.after(std::chrono::ceil<std::chrono::milliseconds>(wait), [this] { advance_soon(); });
  }
}

void Spooler::watch_running_jobs() {
  for (const JobId id : runner_.attempts()) {
    const Job& job = *scheduler_.find(id);
    if (scheduler_.first_in_line(job.printer) == nullptr) continue;
    runner_.expect_more_jobs();
    if (job.is<state::Streaming>() && runner_.has_stalled(id)) {
      apply(id, event::End{{JobState::aborted, std::string(reason::interrupted),
                            "The upload stalled while other jobs were waiting."}});
    }
  }
}

}  // namespace quire
