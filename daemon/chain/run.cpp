#include "daemon/chain/run.hpp"

#include <system_error>
#include "core/system/installed.hpp"
#include "daemon/chain/job_run.hpp"

namespace quire {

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
  return run_guarded(job, control, observer, [&](JobRun& run) {
    PlainOutlet outlet(output);
    run.settle(run.produce(run.plan_whole(), outlet));
  });
}

ChainResult run_filter(const FilterJob& work, int output, ChainControl& control,
                       const ChainObserver& observer) {
  return run_guarded(work.job, control, observer, [&](JobRun& run) {
    if (run.steering.stopped()) throw run.steering.stop_failure();
    const std::vector<Stage> stages{{filter_path(work.filter), work.options}};
    PlainOutlet outlet(output);
    run.grants.read = work.readable;
    run.settle(run_pipeline(
        {work.job.ticket, stages, work.job.documents, work.job.scratch, run.grants, 0, observer.progress,
         work.line ? work.line : [&](std::string_view line) { observer.debug.write(line); }},
        outlet, run.steering));
  });
}

}  // namespace quire
