// The members of Spooler that apply rules, and reserve what a job costs.

#include "daemon/service/spooler.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"

namespace quire {

Fleet Spooler::fleet(const Queue& first) const {
  return {first, [this](const std::string& name) -> std::optional<Fleet::Entry> {
            const SharedPolicy policy = policies_.current(name);
            if (!policy) return std::nullopt;
            const Queue& queue = policy->queue;
            const auto driver = driver_printers_.find(queue.name);
            return Fleet::Entry{
                {policy, &queue},
                driver != driver_printers_.end() ? driver->second : answer_of(queue.device.identity)};
          }};
}

std::vector<MemberFit> Spooler::fits_of(const Job& job, const Caller* releaser) {
  RuleSubject subject = RuleSubject::of(job, request(job.id()).all());
  if (releaser != nullptr) subject.sender = *releaser;
  subject.sender.host = job.facts.host;
  const Queue& pool = job.pool_policy()->queue;
  return fit_members(fleet(pool), pool, subject,
                     releaser != nullptr || (!job.released_by.empty() && subject.sender.signed_in()));
}

std::optional<JobId> Spooler::duplicated_by(const Job& job, std::chrono::seconds within) {
  for (int number = job.number() - 1; number > 0; --number) {
    const Job* earlier = scheduler_.find(JobId{number});
    if (earlier == nullptr || job.created - earlier->created > within) break;
    const bool lost = earlier->ending() != nullptr && earlier->ending()->state != JobState::completed;
    if (!lost && earlier->documents == job.documents && earlier->facts.user == job.facts.user &&
        earlier->facts.queue == job.facts.queue && request(earlier->id()).all() == request(job.id()).all())
      return earlier->id();
  }
  return std::nullopt;
}

event::Ruled Spooler::event_for(const Ruling& ruling, const SharedPolicy& unrouted) {
  const bool routed = ruling.queue.printing_queue() != unrouted->queue.printing_queue();
  return {routed ? policies_.share(ruling.queue) : unrouted,
          ruling.set,
          ruling.fired,
          {.lock = ruling.lock, .approval = ruling.hold.empty() ? std::nullopt : std::optional(ruling.hold)}};
}

void Spooler::apply_rules_to(JobId id, const std::function<void(RuleSubject&)>& learn) {
  const Job& job = *scheduler_.find(id);
  if (!job.rules.pending) return;
  RuleSubject subject = RuleSubject::of(job, request(id).all());
  learn(subject);
  const auto ruling = apply_rules(fleet(job.policy->queue), job.policy->queue, subject);
  // A job that is turned away ends only once its upload has, so that its client reads the answer.
  if (!ruling || (!subject.documents && !ruling->denial.empty())) return;
  const auto first =
      ruling->duplicate_time.count() > 0 ? duplicated_by(job, ruling->duplicate_time) : std::nullopt;
  apply(id, event_for(*ruling, job.policy));
  if (!ruling->denial.empty()) {
    apply(id, event::End{{JobState::aborted, std::string(denied_reason), ruling->denial}});
  } else if (first) {
    apply(id,
          event::End{{JobState::canceled, "quire-duplicate",
                      fmt::format("It was dropped, because it repeats job {}.", static_cast<int>(*first))}});
  }
}

void Spooler::note_format(JobId id, DocumentFormat format) {
  if (!scheduler_.find(id)->documents.empty()) return;
  apply_rules_to(id, [&](RuleSubject& subject) { subject.formats = {std::string(keyword(format))}; });
}

std::vector<Balance> Spooler::balances(const std::string& user, const std::vector<std::string>& groups) {
  return ledger_.balances(settings_->quotas, user, groups);
}

bool Spooler::has_quota(const std::string& user, const std::vector<std::string>& groups) const {
  return std::any_of(settings_->quotas.begin(), settings_->quotas.end(),
                     [&](const Quota& quota) { return quota.covers(user, groups); });
}

bool Spooler::is_counted(const Job& job) const {
  return job.policy->queue.prices || has_quota(job.facts.user, job.sender.groups);
}

std::string Spooler::reserve(JobId id, const Charge& charge) {
  const Job& job = *scheduler_.find(id);
  for (const Balance& balance : balances(job.facts.user, job.sender.groups)) {
    if (std::string refusal = balance.refusal(charge.total(), settings_->server.currency); !refusal.empty())
      return refusal;
  }
  apply(id, event::Reserved{charge});
  ledger_.note_reservation(*scheduler_.find(id));
  return "";
}

void Spooler::account(const UsageEntry& entry) {
  ledger_.add(entry);
  writer_.add_usage(entry);
}

}  // namespace quire
