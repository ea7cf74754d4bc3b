#include "scheduler/writer/state_folder.hpp"

#include <algorithm>
#include "scheduler/audit/usage_report.hpp"

namespace quire {

StateFolder::StateFolder(const Settings& settings)
    : store_(settings.server.state_dir),
      spool_(settings.server.state_dir),
      passwords_(settings.server.state_dir),
      policy_files_(settings.server.state_dir),
      audit_(settings.server.state_dir, AuditHead::stored(store_)),
      noted_head_(AuditHead::stored(store_)) {
  store_.upgrade(settings, policy_files_);
  if (!store_.note(usage_filled_note).empty()) return;
  store_.commit(Durability::synced, [&] {
    read_audit(settings.server.state_dir, "",
               [&](const AuditRecord& record) { store_.usage().add(usage_in(record)); });
    store_.set_note(usage_filled_note, "true");
  });
}

StateFolder::Contents StateFolder::load() {
  Contents contents{.last_id = store_.last_id(),
                    .audited = {audit_.unnoted().begin(), audit_.unnoted().end()},
                    .policy_ids = store_.policy_ids()};
  std::set<std::filesystem::path> wanted;
  std::set<JobId> unfinished;
  store_.each_job([&](Job job) {
    if (job.ending() == nullptr) unfinished.insert(job.id());
    if (!job.is<state::Finished>()) {
      for (auto& path : spool_.documents(job)) wanted.insert(std::move(path));
    }
    contents.jobs.push_back(std::move(job));
  });
  std::stable_sort(contents.jobs.begin(), contents.jobs.end(), [](const Job& a, const Job& b) {
    return a.finished.value_or(Time::max()) < b.finished.value_or(Time::max());
  });
  spool_.keep_only(wanted);
  passwords_.keep_only(unfinished);
  return contents;
}

std::string StateFolder::remove_old_records(Time cutoff) {
  try {
    const std::string fault = audit_.remove_before(cutoff, store_);
    store_.erase_forgotten();
    return fault.empty() ? ""
                         : "The audit log failed its check while old records were being removed. " + fault;
  } catch (const Failure& failure) {
    return std::string("Old records could not be removed from the audit log. ") + failure.what();
  }
}

Written StateFolder::write(const Changes& changes) {
  Written written;
  try {
    if (changes.sync_spool) spool_.sync();
    store_.commit(changes.durability, [&] {
      for (const Job& job : changes.jobs) store_.save(job);
      for (const auto& [id, request] : changes.requests) store_.save_request(id, *request);
      for (const JobId id : changes.forgotten_jobs) store_.forget(id);
      for (const auto& id : changes.forgotten_policies) store_.forget_policy(id);
      for (const auto& [name, value] : changes.notes) store_.set_note(name, value);
      for (const UsageEntry& entry : changes.usage) store_.usage().add(entry);
      if (audit_.head() != noted_head_) audit_.head().store(store_);
    });
    noted_head_ = audit_.head();
    written.stored = true;
    for (const auto& [id, count] : changes.discards) spool_.discard(id, count);
    if (changes.wanted_files) policy_files_.keep_only(*changes.wanted_files);

    if (changes.audit_cutoff) written.retention_warning = remove_old_records(*changes.audit_cutoff);
    // After a crash the log is read on from the stored head, so that has to be right before the log grows.
    if (audit_.head() != noted_head_) store_.commit(Durability::synced, [&] { audit_.head().store(store_); });
    noted_head_ = audit_.head();

    std::vector<Job> ended;
    std::copy_if(changes.jobs.begin(), changes.jobs.end(), std::back_inserter(ended),
                 [&](const Job& job) { return changes.settlements.contains(job.id()); });
    if (!ended.empty()) audit_.append(ended);
    written.settled = true;
    for (const Job& job : ended) {
      passwords_.forget(job.id());
      if (changes.settlements.at(job.id())) spool_.discard(job.id(), job.documents.size());
    }
  } catch (const std::exception& error) {
    written.error = error.what();
  }
  return written;
}

}  // namespace quire
