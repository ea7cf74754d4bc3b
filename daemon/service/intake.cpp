#include <fmt/core.h>

#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/print_service.hpp"
#include "daemon/service/rights.hpp"
#include "daemon/service/upload.hpp"
#include "scheduler/audit/trace.hpp"

namespace quire {
namespace {

/// Writing out as a document comes leaves little for the sync at its end, and makes a slow disk hold back
/// that one client instead of the event loop.
constexpr std::size_t write_out_bytes = 4 << 20;

/// The cause has paths in it, which are for the administrator.
Refusal cannot_store(const Failure& failure) {
  log(Level::error, failure.what());
  return {Denial::no_space, "The print server cannot store the job: its disk is full or failing."};
}

}  // namespace

Resolution PrintService::vet(const Caller& caller, const JobRequest& request) {
  const Queue& target = queue(request.queue);
  demand_right_to_print(caller, target);
  const ServerLimits& limits = settings_->server.limits;
  if (std::ssize(ledger_.unfinished()) >= limits.jobs)
    throw Refusal(Denial::too_many_jobs,
                  fmt::format("The server has its limit of {} jobs waiting.", limits.jobs));
  demand_size(request.size, limits);
  demand_space(ledger_.spool(), request.size, limits);
  const std::string title(trim(clean_text(request.title)));
  const JobFacts facts{.user = caller.name,
                       .identity = caller.identity(),
                       .title = title.empty() ? "Untitled" : title,
                       .host = caller.host};
  return resolve_ticket(target, printer(target), facts, request.attributes);
}

JobId PrintService::create(const Caller& caller, const JobRequest& request, Durability durability) {
  Resolution resolution = vet(caller, request);
  if (const Unsupported* refusal = resolution.refusal())
    throw Refusal(Denial::unsupported, refusal->sentence);
  const Queue& target = queue(request.queue);
  const PrinterNews* news = watch_.news(target.device.identity);
  const Time now = current_time();
  JobFacts& facts = resolution.ticket.job;
  facts.id = ledger_.next_id();
  facts.trace = trace_code(secret_, facts.id, now);

  Job job{facts, target.device};
  job.provisional = news != nullptr && !news->printer && target.ppd.empty();
  job.held = request.held;
  job.held_until = request.held_until;
  job.needs_name = !satisfies(caller, target.access);
  if (!request.password.empty()) job.password = password_hash(facts.id, request.password);
  job.locked =
      job.needs_name || target.access.secure_release || request.owner_releases || !job.password.empty();
  job.hold_time = target.access.hold_time;
  job.created = job.touched = now;
  JobAttributes accepted = request.attributes;
  for (const auto& unsupported : resolution.unsupported) {
    // The printer may yet turn out to have what was guessed to be lacking.
    if (!job.provisional || unsupported.objection == Objection::unknown) accepted.erase(unsupported.name);
  }
  try {
    ledger_.add(job, resolution.ticket, accepted, durability);
  } catch (const Failure& failure) {
    throw cannot_store(failure);
  }
  log(Level::info, facts,
      fmt::format("from {} ({}) at {}.", facts.user, keyword(facts.identity), facts.host));
  return facts.id;
}

Job& PrintService::open_job(const Caller& caller, JobId id) {
  demand_control(caller, job(id));
  if (job(id).state == JobState::canceled) throw Refusal(Denial::canceled, job(id).message);
  Job& found = unfinished_job(id);
  if (!found.open) throw Refusal(Denial::not_possible, "The job has had its last document.");
  if (found.arriving) throw Refusal(Denial::not_possible, "Another document of the job is still arriving.");
  return found;
}

Task<> PrintService::receive(Caller caller, JobId id, Body& document, bool last) {
  Job& target = open_job(caller, id);
  // What goes out under a name comes from its owner, and not even from an administrator.
  if (!owns(caller, target)) throw Refusal(Denial::forbidden, "Only its owner may add a document to a job.");
  Upload upload(ledger_, dispatcher_, settings_->server.limits, target, last);
  try {
    for (std::size_t unwritten = 0;;) {
      const std::string_view piece = co_await document.read();
      if (piece.empty()) break;
      upload.write(piece);
      unwritten += piece.size();
      if (unwritten < write_out_bytes) continue;
      unwritten = 0;
      co_await loop_.off_thread(Lane::disk, [&upload] { upload.write_out(); });
    }
    co_await loop_.off_thread(Lane::disk, [&upload] { upload.sync(); });
    upload.finish();
  } catch (const Refusal& refusal) {
    upload.abort(refusal.denial() == Denial::bad_compression ? "compression-error" : reason::aborted,
                 refusal.what());
    throw;
  } catch (const Failure& failure) {
    const Refusal refusal = cannot_store(failure);
    upload.abort(reason::aborted, refusal.what());
    throw Refusal(refusal);
  } catch (const std::exception& error) {
    upload.abort(reason::interrupted, error.what());
    throw;
  }
}

void PrintService::close(const Caller& caller, JobId id) {
  demand_control(caller, job(id));
  // Clients also close a job that they have closed already, by its last document.
  if (!job(id).open && job(id).state != JobState::canceled && job(id).state != JobState::aborted) return;
  Job& found = open_job(caller, id);
  if (found.documents.empty())
    return dispatcher_.end(found, JobState::aborted, reason::aborted, "The job was closed with no document.");
  Job changed = found;
  changed.open = false;
  ledger_.promise(found, changed);
  dispatcher_.wake(found.device.identity);
}

}  // namespace quire
