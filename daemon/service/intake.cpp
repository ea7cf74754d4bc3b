// The members of PrintService that take in a job and its documents.

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/print_service.hpp"
#include "daemon/service/upload.hpp"
#include "scheduler/audit/trace.hpp"

namespace quire {
namespace {

/// Writing out as a document comes leaves little for the sync at its end, and makes a slow disk hold back
/// that one client instead of the event loop.
constexpr std::size_t write_out_bytes = 4 << 20;

/// The cause has paths in it, so it goes to the administrator's log and not to the client.
Refusal cannot_store(const Failure& failure) {
  log(Level::error, failure.what());
  return {Denial::no_space, "The print server cannot store the job: its disk is full or failing."};
}

Ending aborted_for(std::string_view reason, const std::exception& error) {
  return {JobState::aborted, std::string(reason), error.what()};
}

Holds holds_for(const Caller& caller, const JobRequest& request, const QueueAccess& access,
                std::string password) {
  Holds holds{request.hold, queue_lock(caller, access)};
  if (!holds.lock && (request.owner_releases || !password.empty())) holds.lock.emplace();
  if (holds.lock) holds.lock->password = std::move(password);
  return holds;
}

Task<> spool_document(EventLoop& loop, Body& document, Upload& upload) {
  for (std::size_t unwritten = 0;;) {
    const std::string_view piece = co_await document.read();
    if (piece.empty()) break;
    upload.write(piece);
    unwritten += piece.size();
    if (unwritten < write_out_bytes) continue;
    unwritten = 0;
    co_await loop.off_thread(Lane::disk, [&upload] { upload.write_out(); });
  }
  co_await loop.off_thread(Lane::disk, [&upload] { upload.sync(); });
  upload.finish();
}

}  // namespace

Resolution PrintService::vet(const Caller& caller, const JobRequest& request, QueueAction action) {
  const Queue& target = queue(request.queue);
  enforce(check_access(caller, action, target));
  if (const std::string* reason = spooler_.rejection(target.name);
      reason != nullptr && action == QueueAction::submit)
    throw Refusal(
        Denial::not_accepting,
        std::string(trim(fmt::format("The queue {} is not accepting jobs. {}", target.name, *reason))));
  const ServerLimits& limits = settings()->server.limits;
  if (spooler_.jobs().is_full(limits.jobs))
    throw Refusal(Denial::too_many_jobs,
                  fmt::format("The server has its limit of {} jobs waiting.", limits.jobs));
  demand_size(request.size, limits);
  demand_space(spool(), request.size, limits);
  const std::string title(trim(clean_text(request.title)));
  const JobFacts facts{.user = caller.name,
                       .identity = caller.identity(),
                       .title = title.empty() ? "Untitled" : title,
                       .host = caller.host};
  Resolution resolution = resolve_ticket(target, printer(target), facts, request.attributes);
  if (resolution.refusal() != nullptr) return resolution;
  if (const auto ruling = ruling_for(caller, target, facts, request.attributes);
      ruling && !ruling->denial.empty()) {
    log(Level::info,
        fmt::format("A job of {} for {} was turned away: {}", facts.user, target.name, ruling->denial));
    throw Refusal(Denial::forbidden, ruling->denial);
  }
  return resolution;
}

std::optional<Ruling> PrintService::ruling_for(const Caller& caller, const Queue& target,
                                               const JobFacts& facts, const JobAttributes& attributes) {
  if (target.rules.empty()) return std::nullopt;
  return apply_rules(spooler_.fleet(target), target, {caller, facts.title, current_time(), attributes});
}

Task<> PrintService::keep_password(JobId id, std::string password) {
  if (password.empty() || !job(id).is<state::Open>()) co_return;
  const DocumentPasswords& passwords = spooler_.passwords();
  const std::function<void()> keep = [&] { passwords.add(id, password); };
  try {
    co_await loop_.off_thread(Lane::store, keep);
  } catch (const Failure& failure) {
    const Refusal refusal = cannot_store(failure);
    spooler_.apply(id, event::End{aborted_for(reason::aborted, refusal)});
    throw Refusal(refusal);
  }
}

Task<JobId> PrintService::accept(const Caller& caller, const JobRequest& request, const Resolution& vetted) {
  if (const Unsupported* refusal = vetted.refusal()) throw Refusal(Denial::unsupported, refusal->sentence);
  enforce(check_access(caller, QueueAction::submit, queue(request.queue)));
  SharedPolicy policy;
  try {
    policy = co_await spooler_.policies().refreshed(queue(request.queue));
  } catch (const Failure& failure) {
    throw cannot_store(failure);
  }
  const Time now = current_time();
  JobFacts facts = vetted.ticket.job;
  facts.id = spooler_.next_id();
  facts.trace = trace_code(secret_, facts.id, now);
  const std::string password = request.password.empty() ? "" : password_hash(facts.id, request.password);
  Job made = new_job(facts, policy, holds_for(caller, request, policy->queue.access, password), now);
  made.sender = {caller.proof, caller.groups, caller.confidential};
  made.priority = request.priority;
  made.rules.pending = !policy->queue.rules.empty();
  spooler_.add(std::move(made), StoredRequest::of(request.attributes, vetted));
  log(Level::info, facts,
      fmt::format("from {} ({}) at {}.", facts.user, keyword(facts.identity), facts.host));
  // A denial that only a reload has brought about is left for the inspection, which ends the job.
  if (const auto ruling = ruling_for(caller, policy->queue, facts, request.attributes);
      ruling && ruling->denial.empty())
    spooler_.apply(facts.id, spooler_.event_for(*ruling, policy));
  co_await keep_password(facts.id, request.document_password);
  co_return facts.id;
}

void PrintService::record_refusal(const Caller& caller, const JobRequest& request,
                                  const std::string& sentence) {
  const std::string title(trim(clean_text(request.title)));
  JobFacts facts{spooler_.next_id(), caller.name,
                 caller.identity(),  title.empty() ? "Untitled" : title,
                 caller.host,        queue(request.queue).name};
  const Time now = current_time();
  facts.trace = trace_code(secret_, facts.id, now);
  spooler_.add(new_job(facts, spooler_.policies().current(facts.queue), {}, now), {});
  log(Level::info, facts,
      fmt::format("from {} ({}) at {}.", facts.user, keyword(facts.identity), facts.host));
  spooler_.apply(facts.id, event::End{{JobState::aborted, std::string(reason::aborted),
                                       "The job was refused. " + sentence}});
}

Task<Job> PrintService::acknowledge(JobId id) {
  Job snapshot = job(id);
  try {
    co_await spooler_.writer().stored();
  } catch (const Failure& failure) {
    // The client is told that the job failed, and will send it again, so this one must not print.
    const Refusal refusal = cannot_store(failure);
    spooler_.apply(id, event::End{aborted_for(reason::aborted, refusal)});
    throw Refusal(refusal);
  }
  const Job* latest = spooler_.jobs().find(id);
  co_return latest != nullptr ? *latest : snapshot;
}

Task<Job> PrintService::create(const Caller& caller, const JobRequest& request, const Resolution& vetted) {
  const JobId id = co_await accept(caller, request, vetted);
  spooler_.writer().save(id, Durability::synced);
  co_return co_await acknowledge(id);
}

Task<Job> PrintService::submit(const Caller& caller, const JobRequest& request, const Resolution& vetted,
                               Body& document) {
  const JobId id = co_await accept(caller, request, vetted);
  co_return co_await upload(id, document, true, false);
}

Task<Job> PrintService::receive(const Caller& caller, JobId id, Body& document, bool last,
                                std::string document_password) {
  authorize(caller, JobAction::add_document, job(id));
  co_await keep_password(id, std::move(document_password));
  co_return co_await upload(id, document, last, true);
}

void PrintService::refuse_if_canceled(JobId id) {
  const Ending* ending = job(id).ending();
  if (ending != nullptr && ending->state == JobState::canceled)
    throw Refusal(Denial::canceled, ending->message);
}

/// A client that has been refused may look at the queue at once, and should not find its job there.
Task<> PrintService::await_end(JobId id) {
  return await_job(id, std::chrono::seconds(2),
                   [](const Job& found) { return found.ending() == nullptr || found.ended(); });
}

Task<> PrintService::await_job(JobId id, std::chrono::milliseconds patience, bool (*reached)(const Job&)) {
  constexpr std::chrono::milliseconds step{10};
  Timer timer(loop_);
  for (; patience.count() > 0; patience -= step) {
    const Job* found = spooler_.jobs().find(id);
    if (found == nullptr || reached(*found)) break;
    co_await loop_.until_called([this, &timer, step](const std::function<void()>& resume) {
      timer.after(step, [this, resume] { loop_.post(resume); });
    });
  }
}

Task<Job> PrintService::upload(JobId id, Body& document, bool last, bool acknowledged) {
  refuse_if_canceled(id);
  change(id, event::UploadStarted{});
  Upload upload(spooler_, job(id), last);
  const auto give_up = [&](const Ending& ending, bool servers_fault) {
    upload.discard();
    // A job that the client has been told of stays open, so that it can send the document again.
    spooler_.apply(id,
                   servers_fault && acknowledged ? Event(event::UploadRefused{ending}) : event::End{ending});
  };
  std::optional<Refusal> refused;
  try {
    // The record goes first, so that a crash in the middle of the upload leaves a trace of the job.
    co_await spooler_.writer().stored();
    co_await spool_document(loop_, document, upload);
  } catch (const Refusal& refusal) {
    give_up(aborted_for(refusal.denial() == Denial::bad_compression ? "compression-error" : reason::aborted,
                        refusal),
            refusal.denial() == Denial::no_space);
    refused = refusal;
  } catch (const Failure& failure) {
    const Refusal refusal = cannot_store(failure);
    give_up(aborted_for(reason::aborted, refusal), true);
    throw Refusal(refusal);
  } catch (const std::exception& error) {
    give_up(aborted_for(reason::interrupted, error), false);
    throw;
  }
  if (!refused) co_return co_await acknowledge(id);
  co_await await_end(id);
  throw Refusal(*refused);
}

Task<Job> PrintService::close(const Caller& caller, JobId id) {
  const Job& found = job(id);
  authorize(caller, JobAction::change, found);
  refuse_if_canceled(id);
  const bool aborted = found.ending() != nullptr && found.ending()->state == JobState::aborted;
  // Clients also close a job that they have closed already, by its last document.
  if (!found.is<state::Open>() && !found.arriving() && !aborted) co_return found;
  change(id, event::Close{});
  co_return co_await confirm(id);
}

}  // namespace quire
