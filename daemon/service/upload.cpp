#include "daemon/service/upload.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include "core/policy/document_format.hpp"
#include "scheduler/access/refusal.hpp"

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

Upload::Upload(Spooler& spooler, const Job& job, bool last)
    : spooler_(spooler),
      limits_(spooler.settings()->server.limits),
      id_(job.id()),
      last_(last),
      earlier_bytes_(job.size()),
      path_(spooler.spool().path(id_, job.documents.size())) {
  if (last) head_.emplace();
}

const Job& Upload::job() {
  const Job* job = spooler_.jobs().find(id_);
  if (job != nullptr && job->arriving()) return *job;
  throw Refusal(Denial::canceled, job != nullptr && job->ending() != nullptr ? job->ending()->message
                                                                             : "The job has been cancelled.");
}

void Upload::write(std::string_view bytes) {
  const std::size_t earlier_documents = job().documents.size();
  if (!file_ && std::cmp_greater_equal(earlier_documents, limits_.documents))
    throw Refusal(Denial::too_many_documents,
                  fmt::format("A job has at most {} documents.", limits_.documents));
  demand_size(earlier_bytes_ + size_ + bytes.size(), limits_);
  if (size_ >= next_space_check_) {
    demand_space(spooler_.spool(), bytes.size(), limits_);
    next_space_check_ = size_ + space_check_bytes;
  }
  if (!file_) file_ = Descriptor::open(path_, O_WRONLY | O_CREAT | O_TRUNC);
  write_all(file_.get(), bytes);
  digest_.add(bytes);
  size_ += bytes.size();
  spooler_.upload_grew(id_);
  if (head_) consider_streaming(bytes);
}

void Upload::consider_streaming(std::string_view bytes) {
  head_->append(bytes.substr(0, recognition_window - head_->size()));
  const Recognised found = recognise_format(*head_);
  if (!found.certain && head_->size() < recognition_window) return;
  head_.reset();
  const bool has_pages_in_order = found.format == DocumentFormat::postscript || is_raster(found.format);
  if (has_pages_in_order) spooler_.note_format(job().id(), found.format);
  if (has_pages_in_order && spooler_.could_stream(job())) spooler_.apply(id_, event::UploadStreamable{});
}

void Upload::write_out() const {
  sync_file_range(file_.get(), 0, 0, SYNC_FILE_RANGE_WRITE);
}

void Upload::sync() const {
  if (file_ && fdatasync(file_.get()) != 0) fail_system("write " + path_.string());
}

void Upload::finish() {
  job();
  event::UploadFinished finished{.last = last_};
  if (size_ > 0) finished.document = SpooledDocument{size_, digest_.finish()};
  spooler_.writer().sync_spool();
  spooler_.apply(id_, finished);
}

void Upload::discard() {
  // It may have filled the disk, on which what becomes of the job has yet to be recorded.
  const Job* job = spooler_.jobs().find(id_);
  if (job != nullptr && job->is<state::Receiving>()) unlink(path_.c_str());
  file_.close();
}

}  // namespace quire
