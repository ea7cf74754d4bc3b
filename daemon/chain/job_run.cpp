#include "daemon/chain/job_run.hpp"

#include <fcntl.h>

#include "core/policy/document_format.hpp"

namespace quire {

Recognised recognise_document(const std::filesystem::path& document) {
  std::string head(recognition_window, '\0');
  head.resize(read_at(Descriptor::open(document, O_RDONLY).get(), 0, head));
  return recognise_format(head);
}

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
    only_pdf_ = only_pdf_ && format == DocumentFormat::pdf;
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
  // Copying a PDF's pages into a PDF is too light to wait for a turn.
  if (!only_pdf_ || plan.ticket.output.language != Language::pdf || plan.ticket.merge)
    ours.budget = job.budget;
  ours.progress = observer.progress;
  ours.line = [this](std::string_view line) {
    if (observer.debug.on()) observer.debug.write("filter: " + std::string(line));
  };
  if (plan.driver.empty()) return run_pipeline(ours, outlet, steering);

  const std::filesystem::path sheets = folder() / "sheets.pdf";
  const Descriptor file = Descriptor::open(sheets, O_RDWR | O_CREAT | O_TRUNC);
  PlainOutlet to_file(file.get());
  PipelineEnd end = run_pipeline(ours, to_file, steering);
  // Nothing has reached the printer, so after an order to stop there is nothing to close.
  end.whole = end.whole && !(end.failure && steering.stopped());
  if (!end.whole || file_size(file.get()) == 0) return end;
  while (steering.arriving()) steering.await_upload();
  // The driver is told the paper that the sheets were really composed on.
  Ticket composed = plan.ticket;
  if (!end.report.papers.empty()) {
    const PaperRun& first = end.report.papers.front();
    composed.output.media = first.paper.media;
    composed.output.tray = first.paper.tray;
    outlet.paper_starts(first);
  }
  const bool as_planned =
      composed.output.media == plan.ticket.output.media && composed.output.tray == plan.ticket.output.tray;
  const std::vector<Stage> driver = as_planned ? plan.driver : plan_job(composed).driver;
  const PipelineEnd driven = run_pipeline({composed,
                                           driver,
                                           {sheets},
                                           job.scratch,
                                           grants,
                                           end.report.counts.impressions,
                                           {},
                                           ours.line,
                                           {},
                                           job.budget},
                                          outlet, steering);
  end.report.add_warnings(driven.report.warnings);
  end.report.add_warnings(plan.warnings);
  end.whole = !driven.failure;
  if (!end.failure) end.failure = driven.failure;
  return end;
}

void JobRun::settle(const PipelineEnd& end) {
  // A job that goes in several parts keeps the warnings of each.
  const FilterReport before = std::exchange(result.report, end.report);
  result.report.warnings = before.warnings;
  result.report.add_warnings(end.report.warnings);
  if (end.failure) throw Failure(*end.failure);
}

ChainPlan JobRun::plan_whole() {
  await_formats();
  await_documents(true);
  return plan_job(job.ticket);
}

ChainResult run_guarded(const ChainJob& job, ChainControl& control, const ChainObserver& observer,
                        const std::function<void(JobRun&)>& work) {
  JobRun run(job, control, observer);
  try {
    work(run);
    return run.result;
  } catch (const std::exception& error) {
    run.result.problem = problem_of(error);
  }
  run.steering.advance();
  if (run.steering.stopped()) run.result.problem = run.steering.stop_failure().problem();
  return run.result;
}

}  // namespace quire
