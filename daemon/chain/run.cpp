#include "daemon/chain/run.hpp"

#include "core/system/installed.hpp"
#include "daemon/chain/job_run.hpp"
#include "daemon/printers/backend_log.hpp"
#include "daemon/printers/folder_file.hpp"

namespace quire {
namespace {

ChainResult::End end_for(const Failure& failure) {
  if (failure.verdict() == Verdict::retry) return ChainResult::End::retry;
  if (failure.verdict() == Verdict::hold) return ChainResult::End::hold;
  const bool canceled =
      failure.reason() == reason::canceled || failure.reason() == reason::canceled_at_printer;
  return canceled ? ChainResult::End::canceled : ChainResult::End::failed;
}

template <class Work>
ChainResult guarded(const ChainJob& job, ChainControl& control, const ChainObserver& observer, Work work) {
  JobRun run(job, control, observer);
  std::optional<Failure> failure;
  try {
    work(run);
    return run.result;
  } catch (const Failure& thrown) {
    failure = thrown;
  } catch (const std::exception& error) {
    failure.emplace(error.what());
  }
  run.steering.advance();
  if (run.steering.stopped() &&
      (failure->verdict() != Verdict::reject || run.steering.order() != ChainControl::Order::requeue)) {
    failure = run.steering.stop_failure();
  } else if (is_shortage(failure->what())) {
    failure = Failure(reason::printer_unavailable, failure->what(), Verdict::retry);
  }
  run.result.end = end_for(*failure);
  run.result.reason = failure->reason();
  run.result.message = failure->what();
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
    if (run.observer.sending) run.observer.sending();
    file.publish();
    run.result.sent = true;
  }
  run.settle(end);
  run.result.parts_done = 1;
}

}  // namespace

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
