#include "daemon/chain/survey.hpp"

#include <fcntl.h>
#include <algorithm>
#include "core/system/installed.hpp"
#include "daemon/chain/job_run.hpp"

namespace quire {
namespace {

FilterReport run_survey(const ChainJob& job, ChainControl& control, SurveyDepth depth,
                        const std::function<bool(JobRun&)>& goes_ahead) {
  const ChainResult result = run_guarded(job, control, {}, [&](JobRun& run) {
    if (!goes_ahead(run)) return;
    run.await_formats();
    Ticket ticket = job.ticket;
    // No printer's language is written, and this one needs no engine for logos.
    ticket.output.language = Language::pdf;
    ticket.ppd.clear();
    const std::vector<Stage> stages{{filter_path("quire-compose"), std::string(keyword(depth))}};
    const Descriptor nowhere = Descriptor::open("/dev/null", O_WRONLY);
    PlainOutlet outlet(nowhere.get());
    run.settle(run_pipeline({.ticket = ticket,
                             .stages = stages,
                             .documents = job.documents,
                             .scratch = job.scratch,
                             .grants = run.grants,
                             .standby = job.standby,
                             .budget = job.budget},
                            outlet, run.steering));
  });
  if (result.problem) throw Failure(*result.problem);
  return result.report;
}

}  // namespace

bool is_colorless(const ChainJob& job, ChainControl& control) {
  const auto has_arrived = [](JobRun& run) {
    for (const Instant end = instant_now() + std::chrono::seconds(2);
         run.steering.arriving() && !run.steering.stopped() && instant_now() < end; run.steering.advance()) {
      EventWaiter waiter;
      run.steering.watch(waiter);
      waiter.until(end);
      waiter.wait();
    }
    return !run.steering.arriving();
  };
  try {
    const SideRuns sides = run_survey(job, control, SurveyDepth::first_color, has_arrived).sides;
    return !sides.empty() && std::none_of(sides.begin(), sides.end(),
                                          [](const SideRun& run) { return run.kind == SideKind::color; });
  } catch (const Failure& failure) {
    // The printing itself deals with a broken document, and prints what comes before the fault.
    if (failure.fault() != Fault::document || control.order() != ChainControl::Order::go_on) throw;
    return false;
  }
}

FilterReport survey_job(const ChainJob& job, ChainControl& control, SurveyDepth depth) {
  return run_survey(job, control, depth, [](JobRun& run) {
    while (run.steering.arriving()) run.steering.await_upload();
    return true;
  });
}

}  // namespace quire
