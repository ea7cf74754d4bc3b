#include "daemon/service/upload.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "core/policy/document_format.hpp"
#include "core/system/files.hpp"
#include "daemon/identity/caller.hpp"

namespace quire {
namespace {

constexpr std::uint64_t space_check_bytes = 1 << 20;

}  // namespace

void demand_size(std::uint64_t bytes, const ServerLimits& limits) {
  if (bytes > limits.document_size)
    throw Refusal(Denial::too_large,
                  fmt::format("The job is larger than the limit of {} bytes.", limits.document_size));
}

void demand_space(const Spool& spool, std::uint64_t bytes, const ServerLimits& limits) {
  if (spool.free_bytes() < limits.free_space + bytes)
    throw Refusal(Denial::no_space, "The print server's disk is full. Try again when it has space.");
}

Upload::Upload(Ledger& ledger, Dispatcher& dispatcher, const ServerLimits& limits, Job& job, bool last)
    : ledger_(ledger),
      dispatcher_(dispatcher),
      limits_(limits),
      id_(job.id()),
      last_(last),
      earlier_bytes_(job.size()),
      path_(ledger.spool().path(id_, job.documents.size())) {
  if (last && !job.provisional) head_.emplace();
  job.arriving = true;
  ledger_.record(job, Durability::written);
}

Job& Upload::job() {
  Job* job = ledger_.find(id_);
  // A running job that has a reason is on its way to its end.
  if (job == nullptr || job->ended() || (job->state == JobState::processing && !job->reason.empty()))
    throw Refusal(Denial::canceled, job != nullptr ? job->message : "The job has been cancelled.");
  return *job;
}

void Upload::write(std::string_view bytes) {
  const Job& current = job();
  if (!file_ && std::ssize(current.documents) >= limits_.documents)
    throw Refusal(Denial::too_many_documents,
                  fmt::format("A job has at most {} documents.", limits_.documents));
  demand_size(earlier_bytes_ + size_ + bytes.size(), limits_);
  if (size_ >= next_space_check_) {
    demand_space(ledger_.spool(), bytes.size(), limits_);
    next_space_check_ = size_ + space_check_bytes;
  }
  if (!file_) file_ = Descriptor::open(path_, O_WRONLY | O_CREAT | O_TRUNC);
  write_all(file_.get(), bytes);
  digest_.add(bytes);
  size_ += bytes.size();
  dispatcher_.upload_grew(current);
  if (head_) consider_streaming(bytes);
}

void Upload::consider_streaming(std::string_view bytes) {
  head_->append(bytes.substr(0, recognition_window - head_->size()));
  const Recognised found = recognise_format(*head_);
  if (!found.certain && head_->size() < recognition_window) return;
  head_.reset();
  if (found.format != DocumentFormat::postscript && !is_raster(found.format)) return;
  const Ticket ticket = ledger_.store().ticket(id_);
  if (!is_raster(ticket.output.language) || needs_all_pages(ticket) || ticket.merge) return;
  Job& current = job();
  current.streamable = true;
  dispatcher_.wake(current.device.identity);
}

void Upload::write_out() const {
  sync_file_range(file_.get(), 0, 0, SYNC_FILE_RANGE_WRITE);
}

void Upload::sync() const {
  if (!file_) return;
  if (fdatasync(file_.get()) != 0) fail_system("write " + path_.string());
  sync_folder(path_.parent_path());
}

void Upload::finish() {
  Job& current = job();
  Job changed = current;
  // A client may close a job with a request that has no document.
  if (size_ > 0) changed.documents.push_back({size_, digest_.finish()});
  changed.arriving = changed.streamable = false;
  changed.open = !last_;
  changed.touched = current_time();
  if (last_ && changed.documents.empty()) return abort(reason::broken_document, "The document is empty.");
  ledger_.promise(current, changed);
  dispatcher_.upload_finished(current);
}

void Upload::abort(std::string_view reason, const std::string& message) {
  Job* job = ledger_.find(id_);
  if (job == nullptr || job->ended()) return;
  // It may have filled the disk, on which the job's end has yet to be recorded.
  if (job->state != JobState::processing) {
    file_.close();
    unlink(path_.c_str());
  }
  dispatcher_.end(*job, JobState::aborted, reason, message);
}

}  // namespace quire
