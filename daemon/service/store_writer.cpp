#include "daemon/service/store_writer.hpp"

#include <fmt/core.h>
#include "daemon/log/log.hpp"

namespace quire {

StoreWriter::StoreWriter(EventLoop& loop, std::shared_ptr<StateFolder> folder, const Scheduler& scheduler,
                         Hooks hooks)
    : loop_(loop),
      folder_(std::move(folder)),
      scheduler_(scheduler),
      hooks_(std::move(hooks)),
      retry_timer_(loop) {}

StoreWriter::Batch& StoreWriter::next(Durability durability) {
  next_.changes.durability = std::max(next_.changes.durability, durability);
  // The batch waits until the caller has returned to the loop, and so gets all that the caller asks for.
  if (!std::exchange(wanted_, true)) loop_.post([this] { start_batch(); });
  return next_;
}

void StoreWriter::save(JobId id, Durability durability) {
  next(durability).jobs.insert(id);
}

void StoreWriter::save_request(JobId id, StoredRequest request) {
  next().changes.requests[id] = std::make_shared<const StoredRequest>(std::move(request));
}

void StoreWriter::settle(JobId id, bool discard_documents) {
  save(id, Durability::synced);
  next().changes.settlements[id] = discard_documents;
  settling_.push_back(id);
}

void StoreWriter::discard_documents(const Job& job) {
  next().changes.discards[job.id()] = job.documents.size();
}

void StoreWriter::forget(const Job& job) {
  next().changes.forgotten_jobs.insert(job.id());
  if (job.is<state::Retained>()) discard_documents(job);
}

void StoreWriter::add_usage(UsageEntry entry) {
  next(Durability::synced).changes.usage.push_back(std::move(entry));
}

void StoreWriter::remove_audit_records_before(Time time) {
  next().changes.audit_cutoff = time;
}

void StoreWriter::sync_spool() {
  next().changes.sync_spool = true;
}

void StoreWriter::set_note(const std::string& name, std::string value, Durability durability) {
  next(durability).changes.notes[name] = std::move(value);
}

void StoreWriter::when_stored(Waiter waiter) {
  next().waiters.push_back(std::move(waiter));
}

Task<> StoreWriter::stored() {
  std::optional<std::string> error;
  co_await loop_.until_called([this, &error](const std::function<void()>& resume) {
    when_stored([&error, resume](const std::optional<std::string>& cause) {
      error = cause;
      resume();
    });
  });
  if (error) throw Failure(Fault::server, Recovery::retry, *error);
}

const StoredRequest* StoreWriter::unwritten_request(JobId id) const {
  for (const Batch* batch : {&next_, static_cast<const Batch*>(writing_.get())}) {
    if (batch != nullptr && batch->changes.requests.contains(id)) return batch->changes.requests.at(id).get();
  }
  return nullptr;
}

void StoreWriter::start_batch() {
  if (writing_ || !std::exchange(wanted_, false)) return;
  retry_timer_.cancel();
  writing_ = std::make_shared<Batch>(std::exchange(next_, {}));
  for (const JobId id : writing_->jobs) {
    if (const Job* job = scheduler_.find(id)) writing_->changes.jobs.push_back(*job);
  }
  hooks_.complete(writing_->changes);
  const auto written = std::make_shared<Written>();
  loop_.in_background(
      Lane::store,
      [folder = folder_, batch = writing_, written] { *written = folder->write(batch->changes); },
      [this, written] { finish_batch(*written); });
}

void StoreWriter::finish_batch(const Written& written) {
  const std::shared_ptr<Batch> batch = std::exchange(writing_, nullptr);
  if (!written.retention_warning.empty()) log(Level::warning, written.retention_warning);
  batch->changes.jobs.clear();
  if (written.stored) batch->changes.usage.clear();
  if (written.settled) {
    if (std::exchange(failing_, false)) log(Level::info, "The jobs' records can be written again.");
    const auto& settled = batch->changes.settlements;
    for (const JobId id : std::exchange(settling_, {}))
      settled.contains(id) ? hooks_.settled(id, settled.at(id)) : settling_.push_back(id);
  } else {
    if (!std::exchange(failing_, true))
      log(Level::error,
          fmt::format("{} The jobs' records stay in memory until they can be written.", written.error));
    put_back(*batch);
  }
  for (const Waiter& waiter : batch->waiters)
    waiter(written.stored ? std::nullopt : std::optional(written.error));
  if (wanted_) loop_.post([this] { start_batch(); });
}

void StoreWriter::put_back(const Batch& failed) {
  constexpr std::chrono::seconds pause{1};
  const Changes& old = failed.changes;
  Changes& changes = next_.changes;
  changes.durability = std::max(changes.durability, old.durability);
  changes.sync_spool = changes.sync_spool || old.sync_spool;
  next_.jobs.insert(failed.jobs.begin(), failed.jobs.end());
  // Where both have an entry, the later one stays.
  changes.requests.insert(old.requests.begin(), old.requests.end());
  changes.settlements.insert(old.settlements.begin(), old.settlements.end());
  changes.discards.insert(old.discards.begin(), old.discards.end());
  changes.forgotten_jobs.insert(old.forgotten_jobs.begin(), old.forgotten_jobs.end());
  changes.usage.insert(changes.usage.end(), old.usage.begin(), old.usage.end());
  changes.notes.insert(old.notes.begin(), old.notes.end());
  retry_timer_.after(pause, [this] { next(); });
}

}  // namespace quire
