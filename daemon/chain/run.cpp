#include "daemon/chain/run.hpp"

#include <system_error>
#include "core/system/installed.hpp"
#include "daemon/chain/job_run.hpp"
#include "daemon/printers/backend_log.hpp"
#include "daemon/printers/folder_file.hpp"

namespace quire {
namespace {

template <class Work>
ChainResult guarded(const ChainJob& job, ChainControl& control, const ChainObserver& observer, Work work) {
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

ChainPlan plan_whole(JobRun& run) {
  run.await_formats();
  run.await_documents(true);
  return plan_job(run.job.ticket);
}

void store_in_folder(JobRun& run, const std::filesystem::path& folder) {
  run.grants.hidden.push_back(folder);
  const ChainPlan plan = plan_whole(run);
  FolderFile file(folder, plan.ticket.job, plan.extension);
  PlainOutlet outlet(file.fd());
  const PipelineEnd end = run.produce(plan, outlet);
  if (end.whole) {
    if (file_size(file.fd()) == 0) throw Failure("The filters wrote nothing to print.");
    if (run.observer.part_starting) run.observer.part_starting();
    file.publish();
    if (run.observer.given) run.observer.given(end.report.counts);
  }
  run.settle(end);
}

}  // namespace

Problem problem_of(const std::exception& error) {
  if (const auto* failure = dynamic_cast<const Failure*>(&error)) return failure->problem();
  if (const auto* system = dynamic_cast<const std::system_error*>(&error))
    return system_failure("go on with the job", system->code().value()).problem();
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return system_failure("go on with the job", ENOMEM).problem();
  return {.message = error.what()};
}

ChainResult render_job(const ChainJob& job, int output, ChainControl& control,
                       const ChainObserver& observer) {
  return guarded(job, control, observer, [&](JobRun& run) {
    PlainOutlet outlet(output);
    run.settle(run.produce(plan_whole(run), outlet));
  });
}

ChainResult print_job(const ChainJob& job, const Device& device, ChainControl& control,
                      const ChainObserver& observer) {
  return guarded(job, control, observer, [&](JobRun& run) {
    device.transport == Transport::dir ? store_in_folder(run, device.folder) : send_parts(run, device);
  });
}

ChainResult run_filter(const FilterJob& work, int output, ChainControl& control,
                       const ChainObserver& observer) {
  return guarded(work.job, control, observer, [&](JobRun& run) {
    if (run.steering.stopped()) throw run.steering.stop_failure();
    const std::vector<Stage> stages{{filter_path(work.filter), work.options}};
    PlainOutlet outlet(output);
    run.grants.read = work.readable;
    run.settle(run_pipeline({work.job.ticket, stages, work.job.documents, work.job.scratch, run.grants, 0,
                             observer.progress, work.line},
                            outlet, run.steering));
  });
}

}  // namespace quire
