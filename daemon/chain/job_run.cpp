#include "daemon/chain/job_run.hpp"

#include <fcntl.h>

#include "core/policy/document_format.hpp"

namespace quire {
namespace {

Recognised recognise_document(const std::filesystem::path& document) {
  std::string head(recognition_window, '\0');
  head.resize(read_at(Descriptor::open(document, O_RDONLY).get(), 0, head));
  return recognise_format(head);
}

}  // namespace

JobRun::JobRun(const ChainJob& chain_job, ChainControl& control, const ChainObserver& chain_observer)
    : job(chain_job), observer(chain_observer), steering(control), grants{.hidden = {job.scratch}} {}

bool JobRun::await_formats() {
  if (steering.stopped()) throw steering.stop_failure();
  if (job.documents.empty()) throw Failure("The job has no document.");
  while (steering.arriving() && !recognise_document(job.documents.back()).certain) steering.await_upload();
  bool all_raster = true;
  for (const auto& document : job.documents) {
    const DocumentFormat format = recognise_document(document).format;
    all_raster = all_raster && is_raster(format);
    interpreted_ = is_raster(format) || format == DocumentFormat::postscript;
  }
  return all_raster;
}

void JobRun::await_documents(bool one_pass) {
  // Other formats have to be whole before they can be read, and piping them would only cost a copy.
  if (one_pass && interpreted_ && job.documents.size() == 1 && !job.ticket.merge) return;
  while (steering.arriving()) steering.await_upload();
}

const std::filesystem::path& JobRun::folder() {
  if (!folder_) folder_.emplace(job.scratch);
  return folder_->path();
}

PipelineEnd JobRun::produce(const ChainPlan& plan, Outlet& outlet) {
  PipelineWork ours{plan.ticket, plan.filters, job.documents, job.scratch, grants};
  ours.standby = job.standby;
  ours.progress = observer.progress;
  if (plan.driver.empty()) return run_pipeline(ours, outlet, steering);

  const std::filesystem::path sheets = folder() / "sheets.pdf";
  const Descriptor file = Descriptor::open(sheets, O_RDWR | O_CREAT | O_TRUNC);
  PlainOutlet to_file(file.get());
  PipelineEnd end = run_pipeline(ours, to_file, steering);
  // Nothing has reached the printer, so after an order to stop there is nothing to close.
  end.whole = end.whole && !(end.failure && steering.stopped());
  if (!end.whole || file_size(file.get()) == 0) return end;
  while (steering.arriving()) steering.await_upload();
  const PipelineEnd driven =
      run_pipeline({plan.ticket, plan.driver, {sheets}, job.scratch, grants, end.report.counts.impressions},
                   outlet, steering);
  end.report.warnings.insert(end.report.warnings.end(), driven.report.warnings.begin(),
                             driven.report.warnings.end());
  end.report.warnings.insert(end.report.warnings.end(), plan.warnings.begin(), plan.warnings.end());
  end.whole = !driven.failure;
  if (!end.failure) end.failure = driven.failure;
  return end;
}

void JobRun::settle(const PipelineEnd& end) {
  result.report = end.report;
  if (end.failure) throw Failure(*end.failure);
}

}  // namespace quire
