#include "scheduler/jobs/transition.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <utility>
#include "core/base/text.hpp"
#include "scheduler/jobs/shown_state.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

/// How often a failure whose recovery is `retry_then_hold` is tried again.
constexpr int most_doubtful_retries = 3;
/// After so many failures, which take about a minute, whoever released a job has left its printer.
constexpr int failures_before_locking_again = 7;
constexpr std::size_t longest_message = 1000;
/// What the person at the printer is told when the backs of a pile that was turned by hand were cut short.
constexpr std::string_view backs_interrupted =
    "Some of the backs may have printed. Put the whole pile back and release the job, or cancel it and print "
    "it again.";

Ending ending_for(const Problem& problem) {
  return {problem.canceled ? JobState::canceled : JobState::aborted, problem.reason, problem.message};
}

Ending printed(const Job& job, const event::AttemptEnded& end) {
  const Delivery& delivery = job.delivery;
  const Counts& counts = delivery.counts;
  const std::string amount =
      fmt::format("{} page{} on {} sheet{}{}", counts.pages, counts.pages == 1 ? "" : "s", counts.sheets,
                  counts.sheets == 1 ? "" : "s", at_printer(job));
  std::string doubt =
      delivery.repeats > 0 ? " Sending was interrupted, so some of it may have printed twice." : "";
  for (const auto& warning : end.warnings) doubt += " " + warning;
  // RFC 8011 section 5.3.8 has this reason for a job that was handed on with no word of its end.
  if (!end.confirmed)
    return {JobState::completed, "queued-in-device",
            fmt::format("The printer has taken {}.{}", amount, doubt)};
  return {JobState::completed,
          end.warnings.empty() ? "job-completed-successfully" : "job-completed-with-warnings",
          fmt::format("Printed {}.{}", amount, doubt)};
}

Ending aborted(std::string_view reason, std::string message) {
  return {JobState::aborted, std::string(reason), std::move(message)};
}

void add_lock(Holds& holds, const std::optional<Lock>& lock) {
  if (!lock) return;
  if (!holds.lock) holds.lock.emplace();
  holds.lock->needs_name = holds.lock->needs_name || lock->needs_name;
}

/// Works out one transition. There is a call operator for each event.
class Step {
 public:
  Step(Job job, Time now, const JobTimes& times) : job_(std::move(job)), now_(now), times_(times) {
    job_.was_locked = job_.was_locked || job_.lock() != nullptr;
  }

  Transition result() && { return {std::move(job_), std::move(effects_), std::move(objection_)}; }

  void operator()(const event::UploadStarted& /*event*/) {
    if (job_.arriving()) return object("Another document of the job is still arriving.");
    if (!job_.is<state::Open>()) return object("The job has had its last document.");
    job_.state = state::Receiving{*job_.holds()};
    save();
  }

  void operator()(const event::UploadStreamable& /*event*/) {
    if (auto* receiving = in<state::Receiving>()) receiving->streamable = !needs_inspection(job_);
  }

  void operator()(const event::UploadFinished& upload) {
    if (!job_.arriving()) return object_to_state();
    if (upload.document) job_.documents.push_back(*upload.document);
    save_synced();
    if (const auto* early = in<state::AwaitingUpload>()) return settle(early->ending);
    if (job_.is<state::Streaming>()) {
      job_.state = state::Printing{in<state::Streaming>()->delay};
      effects_.emplace_back(effect::FinishStream{});
    } else if (!upload.last) {
      job_.state = state::Open{*job_.holds(), now_};
    } else {
      close(aborted(reason::broken_document, "The document is empty."));
    }
  }

  void operator()(const event::UploadRefused& refusal) {
    if (!job_.is<state::Receiving>()) return (*this)(event::End{refusal.otherwise});
    job_.state = state::Open{*job_.holds(), now_};
    save();
  }

  void operator()(const event::Close& /*event*/) {
    if (job_.arriving()) return object("Another document of the job is still arriving.");
    if (!job_.is<state::Open>()) return object("The job has had its last document.");
    save_synced();
    close(aborted(reason::aborted, "The job was closed with no document."));
  }

  void operator()(const event::End& end) {
    if (job_.is<state::Stopping>()) return;
    if (job_.ending() != nullptr && !job_.is<state::AwaitingUpload>()) return object_to_state();
    if (job_.is<state::Inspecting>()) effects_.emplace_back(effect::StopInspection{});
    if (!job_.running()) return settle(end.ending);
    job_.state = state::Stopping{end.ending};
    effects_.emplace_back(effect::StopAttempt{end.ending.state == JobState::canceled});
    save_synced();
  }

  void operator()(const event::PlaceHold& request) {
    if (job_.is<state::AwaitingTurn>())
      return object(fmt::format("Job {} is waiting for its pile to be turned.", job_.number()));
    if (job_.is<state::Queued>()) job_.state = state::Held{};
    if (job_.holds() == nullptr) return object_to_state();
    Holds holds = *job_.holds();
    holds.hold = request.hold;
    // The expiry that is about to be set would count from this time, which would keep a locked job longer.
    if (holds.lock && !job_.is<state::Held>() && request.hold.until > now_) holds.hold->until.reset();
    change_holds(holds);
    save_synced();
  }

  void operator()(const event::Release& release) {
    if (job_.ending() != nullptr) return object_to_state();
    if (job_.is<state::AwaitingTurn>()) {
      job_.state = state::Queued{};
      return save_synced();
    }
    const bool moves = release.at && job_.is<state::Queued>() && job_.delivery.is_untouched();
    if (!moves && (job_.holds() == nullptr || !job_.holds()->any()))
      return object(fmt::format("Job {} is not held.", job_.number()));
    if (job_.holds() != nullptr && job_.holds()->approval) return approve();
    // Otherwise whoever claimed the name could go on sending documents under the verified one.
    if (job_.lock() != nullptr && job_.is<state::Open, state::Receiving>())
      return object("The job is still arriving.");
    if (release.at && !job_.delivery.is_untouched())
      return object("Some of the job may have printed, so it stays with its printer.");
    if (release.owner) {
      job_.facts.user = *release.owner;
      job_.facts.identity = Identity::verified;
      job_.sender = release.sender;
    }
    const Holds* holds = job_.holds();
    if (holds != nullptr && holds->problem && holds->problem->reason == reason::unsupported)
      job_.rules.prints_anyway = true;
    if (release.at) place(*release.at, true);
    job_.released_by = release.by;
    forget_failures();
    moves ? decide({}) : change_holds({});
    save_synced();
  }

  void operator()(const event::SetPriority& change) {
    if (job_.ending() != nullptr) return object_to_state();
    job_.priority = change.priority;
    save_synced();
  }

  void operator()(const event::Resubmit& change) {
    if (!job_.is<state::Open, state::Held, state::Queued>()) return object_to_state();
    Holds holds = job_.holds() != nullptr ? Holds{job_.holds()->hold, job_.holds()->lock} : Holds{};
    add_lock(holds, change.lock);
    const Queue& queue = change.policy->queue;
    job_.facts.queue = queue.name;
    job_.facts.title = change.title;
    job_.facts.cost.clear();
    job_.require_tls = job_.require_tls || queue.access.require_tls;
    job_.rules = {.pending = !queue.rules.empty()};
    job_.placement.reset();
    job_.inspection.reset();
    job_.charge.reset();
    start_delivery_again();
    forget_failures();
    take_policy(change.policy);
    job_.is<state::Open>() ? change_holds(holds) : decide(holds);
    save_synced();
  }

  void operator()(const event::Ruled& ruling) {
    if (job_.holds() == nullptr) return object_to_state();
    job_.rules = {.set = ruling.set, .fired = ruling.fired};
    take_policy(ruling.policy);
    Holds holds = *job_.holds();
    holds.approval = ruling.holds.approval;
    add_lock(holds, ruling.holds.lock);
    if (!ruling.fired.empty())
      effects_.emplace_back(
          effect::Log{false, fmt::format("meets the rules: {}.", join(ruling.fired, ", "))});
    change_holds(holds);
    save();
  }

  void operator()(const event::Place& choice) {
    if (!job_.is<state::Queued>() || !job_.policy->queue.is_pool()) return object_to_state();
    place(choice.member, false);
    job_.state = state::Queued{};
    save();
  }

  void operator()(const event::HoldInPool& hold) {
    if (!job_.is<state::Queued>()) return object_to_state();
    if (hold.holds.problem) warn(hold.holds.problem->message);
    decide(hold.holds);
    save();
  }

  void operator()(const event::Reserved& reservation) {
    if (!job_.running()) return object_to_state();
    job_.charge = reservation.charge;
    if (const auto& prices = job_.policy->queue.prices)
      job_.facts.cost = money_text(reservation.charge.total().cost, prices->currency);
    save();
  }

  void operator()(const event::Deadline& /*event*/) {
    const auto deadline = next_deadline(job_, times_);
    if (!deadline || *deadline > now_) return;
    if (job_.retry() != nullptr) return (*this)(event::RetryNow{});
    save();
    if (const auto* retained = in<state::Retained>()) {
      effects_.emplace_back(effect::DiscardDocuments{});
      return finish(retained->ending);
    }
    if (job_.is<state::Open>())
      return close(aborted(reason::interrupted, "No document came for it in time."));
    auto* turn = in<state::AwaitingTurn>();
    if (turn != nullptr && turn->reserved_until) return turn->reserved_until.reset();
    if (turn != nullptr || in<state::Held>()->expires == deadline)
      return settle({JobState::canceled, "job-canceled-after-timeout", "Nobody released it in time."});
    change_holds(*job_.holds());
  }

  void operator()(const event::RetryNow& /*event*/) {
    if (job_.retry() == nullptr || !job_.retry()->at) return;
    if (auto* queued = in<state::Queued>()) return queued->retry->at.reset();
    in<state::Inspecting>()->retry->at.reset();
    effects_.emplace_back(effect::StartInspection{});
  }

  void operator()(const event::ReplacePolicy& change) {
    if (job_.running() || job_.ending() != nullptr) return object_to_state();
    const Problem* problem =
        job_.holds() != nullptr && job_.holds()->problem ? &*job_.holds()->problem : nullptr;
    const bool moved = change.policy->queue.device.identity != job_.printer;
    const Delivery& delivery = job_.delivery;
    const bool in_doubt = moved && delivery.in_transit;
    // Parts that another printer has, or that another policy made, are no start for the rest.
    if (moved || !delivery.begun() || (problem != nullptr && problem->fault == Fault::policy))
      start_delivery_again();
    take_policy(change.policy);
    forget_failures();
    save();
    if (in_doubt)
      return hold_in_doubt(
          "The queue was given another device while the old one had the job, so it may have printed there. "
          "Cancel it, or release it to send it again.");
    if (moved && job_.is<state::AwaitingTurn>())
      return hold_in_doubt(
          "The queue was given another device while the pile was being turned. Release the job to print it "
          "again from its start.");
    if (problem == nullptr) return (*this)(event::RetryNow{});
    // The printer may have printed the job, and only a person can tell.
    if (problem->fault == Fault::printer && problem->recovery != Recovery::hold) return;
    Holds holds = *job_.holds();
    holds.problem.reset();
    change_holds(holds);
  }

  void operator()(const event::Inspected& inspection) {
    if (!job_.is<state::Inspecting>()) return;
    if (!inspection.format.empty()) job_.format = inspection.format;
    save();
    if (const auto* problem = std::get_if<Problem>(&inspection.result)) return fail_inspection(*problem);
    job_.inspection = std::get<DocumentFacts>(inspection.result);
    forget_failures();
    decide(*job_.holds());
  }

  void operator()(const event::Dispatch& /*event*/) {
    const auto* receiving = in<state::Receiving>();
    if (receiving != nullptr && receiving->streamable && !receiving->holds.any()) {
      job_.state = state::Streaming{};
    } else if (job_.is<state::Queued>()) {
      job_.state = state::Printing{};
    } else {
      return object_to_state();
    }
    job_.started = job_.started.value_or(now_);
    effects_.emplace_back(effect::StartAttempt{});
  }

  void operator()(const event::PartStarting& part) {
    if (!job_.running()) return object_to_state();
    job_.delivery.in_transit = part.transmission;
    save_synced();
    effects_.emplace_back(effect::AllowSending{});
  }

  void operator()(const event::PartSent& part) {
    if (!job_.running() || !job_.delivery.in_transit) return object_to_state();
    job_.delivery.in_transit->whole = true;
    job_.delivery.in_transit->printer_job = part.printer_job;
    save();
  }

  void operator()(const event::Delayed& news) {
    if (auto* streaming = in<state::Streaming>()) streaming->delay = news.delay;
    if (auto* printing = in<state::Printing>()) printing->delay = news.delay;
    if (news.delay && news.delay->stopped) warn(news.delay->message);
  }

  void operator()(const event::Composed& progress) {
    if (auto* streaming = in<state::Streaming>()) streaming->composed = progress.counts;
    if (auto* printing = in<state::Printing>()) printing->composed = progress.counts;
  }

  void operator()(const event::Given& given) {
    if (!job_.running()) return object_to_state();
    job_.delivery.counts.add(given.counts);
    if (job_.delivery.in_transit) job_.delivery.in_transit->given.add(given.counts);
    save();
  }

  void operator()(const event::PartDelivered& part) {
    if (!job_.running()) return object_to_state();
    job_.delivery.position = part.position;
    job_.delivery.ticket = part.ticket;
    job_.delivery.in_transit.reset();
    forget_failures();
    (*this)(event::Delayed{});
    save();
  }

  void operator()(const event::AttemptEnded& end) {
    if (!job_.running()) return object_to_state();
    if (!end.format.empty()) job_.format = end.format;
    const bool has_printed = !end.problem && !end.interrupted && !end.backs;
    if (const auto* stopping = in<state::Stopping>()) {
      // A cancel can come too late. A job whose upload broke off was never whole, whatever printed.
      const bool too_late =
          has_printed && stopping->ending.state == JobState::canceled && !job_.documents.empty();
      return settle(too_late ? printed(job_, end) : stopping->ending);
    }
    if (end.backs) return await_turn(end.backs);
    if (has_printed) return conclude(printed(job_, end));
    if (end.problem && end.problem->fault == Fault::document) return conclude(ending_for(*end.problem));
    save();
    const bool to_be_asked = end.fate == PartFate::at_printer && job_.delivery.in_transit &&
                             job_.delivery.in_transit->can_be_traced();
    if (!to_be_asked && std::exchange(job_.delivery.in_transit, std::nullopt) &&
        end.fate != PartFate::not_printed) {
      ++job_.delivery.repeats;
      if (is_printing_backs())
        return hold_in_doubt((end.problem ? end.problem->message : "The server was stopped.") + " " +
                             std::string(backs_interrupted));
    }
    if (end.problem && end.problem->fault == Fault::printer && leave_member(*end.problem)) return;
    go_back(end.problem);
  }

  void operator()(const event::Settled& settled) {
    const auto* settling = in<state::Settling>();
    if (settling == nullptr) return object_to_state();
    save();
    if (settled.documents_discarded) return finish(settling->ending);
    job_.state = state::Retained{settling->ending};
  }

  void operator()(const event::Restart& restart) {
    if (const auto* settling = in<state::Settling>()) {
      if (restart.audited) return (*this)(event::Settled{.documents_discarded = false});
      return request_settlement(settling->ending);
    }
    if (const auto* stopping = in<state::Stopping>()) return settle(stopping->ending);
    if (job_.arriving())
      return settle(aborted(reason::interrupted, "The server stopped while the document was arriving."));
    if (auto* open = in<state::Open>()) open->since = now_;
    if (auto* inspecting = in<state::Inspecting>()) {
      inspecting->retry.reset();
      effects_.emplace_back(effect::StartInspection{});
    }
    if (job_.is<state::Printing, state::Queued>()) job_.state = state::Queued{};
    if (job_.is<state::Queued>() && job_.placement && !job_.placement->by_person &&
        job_.delivery.is_untouched())
      return_to_pool();
    // An IPP printer is asked what became of its job before anything is sent again.
    if (!job_.delivery.in_transit || job_.delivery.in_transit->can_be_traced()) return;
    job_.delivery.in_transit.reset();
    ++job_.delivery.repeats;
    save();
    if (is_printing_backs()) return hold_in_doubt("The server stopped. " + std::string(backs_interrupted));
    warn("The server stopped while sending it, so some of it may print twice.");
  }

 private:
  template <class Wanted>
  Wanted* in() {
    return std::get_if<Wanted>(&job_.state);
  }

  void save() { effects_.emplace_back(effect::Save{}); }
  void save_synced() { effects_.emplace_back(effect::Save{.synced = true}); }
  void warn(std::string sentence) { effects_.emplace_back(effect::Log{true, std::move(sentence)}); }
  void object(std::string sentence) { objection_ = std::move(sentence); }

  void object_to_state() {
    const Ending* ending = job_.ending();
    object(fmt::format("Job {} is {}.", job_.number(),
                       ending != nullptr ? "already " + std::string(keyword(ending->state))
                       : job_.running()  ? "already printing"
                                         : "not ready for that"));
  }

  void forget_failures() { job_.delivery.failures = job_.delivery.doubtful_failures = 0; }

  void take_policy(SharedPolicy policy) {
    job_.policy = std::move(policy);
    job_.printer = job_.policy->queue.device.identity;
    job_.facts.printer = job_.policy->queue.printing_queue();
    // Another printer has other prices, and may make other sides of the job.
    if (job_.delivery.is_untouched()) job_.charge.reset();
  }

  /// The job's owner still has to release a job that is locked as well.
  void approve() {
    Holds holds = *job_.holds();
    holds.approval.reset();
    job_.rules.approved = true;
    change_holds(holds);
    save_synced();
  }

  void place(const MemberChoice& member, bool by_person) {
    job_.placement = Placement{job_.pool_policy(), member.set, member.fired, by_person};
    take_policy(member.policy);
    effects_.emplace_back(effect::Log{false, fmt::format("goes to {}.", job_.facts.printer)});
  }

  void return_to_pool() {
    take_policy(std::exchange(job_.placement, std::nullopt)->pool);
    // A printer that took the bytes and then refused the job has printed none of them.
    job_.delivery.counts = {};
    job_.delivery.ticket.reset();
    save();
  }

  /// Takes a pool's job away from a printer that has failed before printing any of it, and returns whether it
  /// did.
  bool leave_member(const Problem& problem) {
    if (!job_.placement || !job_.delivery.is_untouched()) return false;
    const std::string member = job_.facts.printer;
    if (!job_.placement->by_person) {
      return_to_pool();
      const int failures = ++job_.delivery.failures;
      if (failures == 1) warn(problem.message + " The job goes back to its pool.");
      job_.state = state::Queued{Retry{problem, now_ + retry_delay(failures)}};
      return true;
    }
    if (job_.delivery.failures + 1 < failures_before_locking_again && problem.recovery == Recovery::retry)
      return false;
    // It must not come out later, when nobody is there to take it.
    return_to_pool();
    forget_failures();
    warn(
        fmt::format("{} It was not printed at {}, and waits to be released again.", problem.message, member));
    decide(
        {.lock = Lock{},
         .problem =
             Failure(Fault::printer, Recovery::ask, problem.message + " Release the job again.").problem()});
    return true;
  }

  void start_delivery_again() {
    Delivery& delivery = job_.delivery;
    delivery.repeats += delivery.begun() ? 1 : 0;
    delivery.position = {};
    delivery.ticket.reset();
    delivery.in_transit.reset();
  }

  /// The sheets that have gone through are not where a second sending of the backs would expect them.
  [[nodiscard]] bool is_printing_backs() const {
    return job_.delivery.ticket && job_.delivery.ticket->manual_duplex && job_.delivery.position.part > 0;
  }

  void hold_in_doubt(const std::string& sentence) {
    warn(sentence);
    Holds holds = job_.holds() != nullptr ? *job_.holds() : Holds{};
    holds.problem = Failure(Fault::printer, Recovery::ask, sentence).problem();
    decide(std::move(holds));
  }

  void await_turn(const std::shared_ptr<const Ticket>& backs) {
    Delivery& delivery = job_.delivery;
    delivery.position = {.part = 1};
    delivery.ticket = backs;
    delivery.in_transit.reset();
    forget_failures();
    const Queue& policy = job_.policy->queue;
    job_.state = state::AwaitingTurn{now_ + policy.turn_time + 1s,
                                     now_ + policy.turn_time + policy.access.hold_time + 1s};
    effects_.emplace_back(
        effect::Log{false, "Its fronts have printed, and it waits for the pile to be turned."});
    save_synced();
  }

  /// The job will get no more documents.
  void close(Ending if_empty) {
    job_.documents.empty() ? settle(std::move(if_empty)) : decide(*job_.holds());
  }

  /// Chooses the next state of a job whose documents are all there.
  void decide(Holds holds) {
    if (needs_inspection(job_) && !job_.inspection && !holds.problem) {
      job_.state = state::Inspecting{std::move(holds)};
      effects_.emplace_back(effect::StartInspection{});
      return;
    }
    if (holds.hold && holds.hold->until && *holds.hold->until <= now_) holds.hold.reset();
    if (!holds.any()) {
      job_.state = state::Queued{};
      return;
    }
    const auto until = holds.hold ? holds.hold->until : std::nullopt;
    const auto* held = in<state::Held>();
    std::optional<Time> expires = held != nullptr ? held->expires : std::nullopt;
    if (until && !holds.lock && !holds.problem) {
      expires.reset();
    } else if (!expires) {
      // It is set once, so that no later request can put it off. The extra second makes up for rounding.
      expires = until.value_or(now_) + job_.policy->queue.access.hold_time + 1s;
    }
    job_.state = state::Held{std::move(holds), expires};
  }

  void change_holds(const Holds& holds) {
    if (job_.is<state::Held>()) return decide(holds);
    std::visit(
        [&](auto& current) {
          if constexpr (requires { current.holds; }) current.holds = holds;
        },
        job_.state);
  }

  /// Counts a failure that is not the document's. Returns the next try, or nothing if the job is to be held.
  std::optional<Retry> plan_retry(const Problem& problem) {
    Delivery& delivery = job_.delivery;
    ++delivery.failures;
    delivery.doubtful_failures += problem.recovery == Recovery::retry_then_hold ? 1 : 0;
    if (problem.recovery >= Recovery::hold || delivery.doubtful_failures > most_doubtful_retries) {
      warn(problem.message + " The job is held.");
      return std::nullopt;
    }
    if (delivery.failures == 1) warn(problem.message + " The job will be tried again.");
    return Retry{problem, now_ + retry_delay(delivery.failures)};
  }

  void fail_inspection(const Problem& problem) {
    if (problem.fault == Fault::document) return settle(ending_for(problem));
    Holds holds = *job_.holds();
    if (auto retry = plan_retry(problem)) {
      job_.state = state::Inspecting{std::move(holds), std::move(retry)};
      return;
    }
    holds.problem = problem;
    decide(std::move(holds));
  }

  /// An attempt is over, and the job is neither printed nor at fault.
  void go_back(const std::optional<Problem>& problem) {
    const std::optional<Retry> retry = problem ? plan_retry(*problem) : std::nullopt;
    const Holds holds{.problem = retry ? std::nullopt : problem};
    if (job_.is<state::Streaming>()) {
      job_.state = state::Receiving{holds};
    } else if (holds.any()) {
      decide(holds);
    } else {
      job_.state = state::Queued{retry};
    }
  }

  void conclude(Ending ending) {
    if (!job_.is<state::Streaming>()) return settle(std::move(ending));
    job_.state = state::AwaitingUpload{std::move(ending)};
  }

  void settle(Ending ending) {
    ending.message = clean_text(ending.message, longest_message);
    effects_.emplace_back(
        effect::Log{ending.state == JobState::aborted,
                    fmt::format("{} ({}). {}", keyword(ending.state), ending.reason, ending.message)});
    job_.finished = now_;
    if (job_.charge)
      job_.charged = ending.state == JobState::completed
                         ? job_.charge->total()
                         : job_.charge->part(job_.delivery.counts.impressions);
    if (job_.charged && job_.policy->queue.prices)
      job_.facts.cost = money_text(job_.charged->cost, job_.policy->queue.prices->currency);
    job_.charge.reset();
    effects_.emplace_back(effect::CountUsage{});
    job_.delivery.ticket.reset();
    job_.delivery.in_transit.reset();
    request_settlement(std::move(ending));
  }

  void request_settlement(Ending ending) {
    job_.state = state::Settling{std::move(ending)};
    save_synced();
    effects_.emplace_back(effect::Settle{times_.keep_documents == 0s});
  }

  void finish(Ending ending) {
    job_.state = state::Finished{std::move(ending)};
    // The policy may hold the printer's password, and keeps copies of files alive.
    job_.policy.reset();
    if (job_.placement) job_.placement->pool.reset();
  }

  Job job_;
  Time now_;
  const JobTimes& times_;
  std::vector<Effect> effects_;
  std::string objection_;
};

}  // namespace

Transition transition(Job job, const Event& event, Time now, const JobTimes& times) {
  Step step(std::move(job), now, times);
  std::visit(step, event);
  return std::move(step).result();
}

Job new_job(JobFacts facts, SharedPolicy policy, Holds holds, Time now) {
  const Queue& queue = policy->queue;
  facts.printer = queue.printing_queue();
  return {.facts = std::move(facts),
          .state = state::Open{std::move(holds), now},
          .policy = std::move(policy),
          .printer = queue.device.identity,
          .require_tls = queue.access.require_tls,
          .created = now};
}

bool needs_inspection(const Job& job) {
  return job.rules.pending || job.policy->queue.is_pool() || job.policy->queue.access.secure_release;
}

}  // namespace quire
