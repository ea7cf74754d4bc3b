#include "daemon/service/pool_dispatcher.hpp"

#include <algorithm>
#include "core/base/text.hpp"

namespace quire {
namespace {

/// Of each pool. A job further back waits even if a member that only it could use is free.
constexpr std::size_t most_jobs_considered = 100;
constexpr std::chrono::seconds time_in_doubt{60};

/// RFC 8011 section 5.4.12 makes a reason without a suffix an error. One empty tray is only a warning.
bool stops_printing(const std::string& reason) {
  const auto stoppers =
      spelled("media-jam", "media-empty", "media-needed", "toner-empty", "marker-supply-empty", "door-open",
              "cover-open", "interlock-open", "output-area-full", "offline", "paused", "shutdown");
  return reason.ends_with("-error") || reason.starts_with("media-jam") ||
         std::count(stoppers.begin(), stoppers.end(), reason) > 0;
}

bool is_stopped(const Job& job) {
  const auto* printing = std::get_if<state::Printing>(&job.state);
  const auto* streaming = std::get_if<state::Streaming>(&job.state);
  const auto delay = printing != nullptr    ? printing->delay
                     : streaming != nullptr ? streaming->delay
                                            : std::nullopt;
  return job.is<state::AwaitingTurn>() || (delay && delay->stopped);
}

int expected_sides(const Job& job) {
  constexpr int usual_job = 5;
  return job.inspection ? job.inspection->sides : usual_job;
}

}  // namespace

void PoolDispatcher::note_attempt(const std::string& printer, bool failed) {
  failed_.erase(printer);
  if (failed) failed_[printer] = current_time();
}

MemberOutlook::Health PoolDispatcher::health(const Queue& member, Time now) {
  const std::string& printer = member.device.identity;
  const MonitoredPrinter* known = monitor_.find(printer);
  const Job* running = scheduler_.running_at(printer);
  if (hooks_.paused(member.name) || (running != nullptr && is_stopped(*running)))
    return MemberOutlook::Health::out;
  if (known != nullptr && known->asked) {
    const auto& reasons = known->status.reasons;
    if (!known->trouble.empty() || known->status.stopped ||
        std::any_of(reasons.begin(), reasons.end(), stops_printing))
      return MemberOutlook::Health::out;
  }
  const auto failure = failed_.find(printer);
  return failure != failed_.end() && now - failure->second < time_in_doubt ? MemberOutlook::Health::doubtful
                                                                           : MemberOutlook::Health::well;
}

int PoolDispatcher::speed_of(const Queue& member) const {
  const MonitoredPrinter* known = monitor_.find(member.device.identity);
  return member.pages_per_minute.value_or(known != nullptr ? known->status.pages_per_minute : 0);
}

double PoolDispatcher::busy_for(const Queue& member, const Job& job, Time now) const {
  double seconds = 0;
  if (const Job* running = scheduler_.running_at(member.device.identity)) {
    const auto elapsed = static_cast<double>((now - running->started.value_or(now)).count());
    const double left = printing_seconds(expected_sides(*running), speed_of(member)) - elapsed;
    // A job that is overdue is taken to need half as long again as it is overdue.
    seconds = 1 + std::max(left, -left / 2);
  }
  for (const Job* earlier : scheduler_.waiting_at(member.device.identity, most_jobs_considered)) {
    if (std::pair(-earlier->priority, earlier->id()) < std::pair(-job.priority, job.id()) ||
        earlier->placement || earlier->delivery.begun())
      seconds += printing_seconds(expected_sides(*earlier), speed_of(member));
  }
  return seconds;
}

void PoolDispatcher::turn_away(const Job& job, const std::vector<MemberFit>& fits) {
  std::vector<std::string> sentences;
  bool any_allowed = fits.empty();
  for (const MemberFit& fit : fits) {
    if (fit.is_allowed() && !fit.ruling.hold.empty() && !job.rules.approved)
      return hooks_.apply(job.id(), event::HoldInPool{{.approval = fit.ruling.hold}});
    any_allowed = any_allowed || fit.is_allowed();
    if (std::count(sentences.begin(), sentences.end(), fit.shortfall()) == 0)
      sentences.push_back(fit.shortfall());
  }
  if (!any_allowed)
    return hooks_.apply(job.id(),
                        event::End{{JobState::aborted, std::string(denied_reason), join(sentences, " ")}});
  const std::string sentence = fits.empty() ? "The pool has no printer any more."
                                            : "No printer of the pool can do all of this job. " +
                                                  join(sentences, " ") + " Release it to print it anyway.";
  hooks_.apply(
      job.id(),
      event::HoldInPool{
          {.problem = Failure(Fault::printer, Recovery::ask, sentence, reason::unsupported).problem()}});
}

void PoolDispatcher::place(const Job& job, Time now, std::map<std::string, double>& promised) {
  Fits& fits = fits_[job.id()];
  if (fits.policy != job.policy.get() || fits.released != !job.released_by.empty())
    fits = {hooks_.fits(job), job.policy.get(), !job.released_by.empty()};
  const auto unasked = [&](const MemberFit& fit) {
    const MonitoredPrinter* known = monitor_.find(fit.ruling.queue.device.identity);
    return known != nullptr && !known->printer;
  };
  const auto candidates = fit_for_printing(fits.members, job.rules.approved, job.rules.prints_anyway);
  if (candidates.empty()) {
    // A printer that has never answered may turn out to do the job.
    if (std::none_of(fits.members.begin(), fits.members.end(),
                     [&](const MemberFit& fit) { return fit.is_allowed() && unasked(fit); }))
      turn_away(job, fits.members);
    return;
  }
  const auto outlook_of = [&](const MemberFit& fit) {
    const Queue& member = policies_.current(fit.member)->queue;
    monitor_.refresh(member.device.identity);
    const double taken = promised[member.device.identity];
    return MemberOutlook{health(member, now), taken + busy_for(member, job, now), speed_of(member)};
  };
  const MemberFit* chosen = choose_member(candidates, expected_sides(job), outlook_of);
  if (chosen == nullptr) return;
  const MemberOutlook outlook = outlook_of(*chosen);
  const std::string& printer = chosen->ruling.queue.device.identity;
  const bool waits_for_retry =
      outlook.health == MemberOutlook::Health::doubtful && job.retry() != nullptr && job.retry()->at;
  if (outlook.busy_for > 0 || waits_for_retry || !monitor_.is_fresh(printer)) {
    promised[printer] += printing_seconds(expected_sides(job), outlook.sides_a_minute);
    return;
  }
  hooks_.apply(job.id(), event::Place{member_choice(*chosen, policies_)});
}

bool PoolDispatcher::advance(Time now) {
  std::erase_if(fits_, [&](const auto& entry) {
    const Job* job = scheduler_.find(entry.first);
    return job == nullptr || !job->is<state::Queued>() || job->placement;
  });
  const std::vector<JobId> waiting = scheduler_.waiting_in_pools(most_jobs_considered);
  // The seconds of work that jobs further ahead in line will bring each printer.
  std::map<std::string, double> promised;
  for (const JobId id : waiting) place(*scheduler_.find(id), now, promised);
  return !waiting.empty();
}

MemberChoice member_choice(const MemberFit& fit, Policies& policies) {
  return {policies.share(fit.ruling.queue), fit.ruling.set, fit.ruling.fired};
}

}  // namespace quire
