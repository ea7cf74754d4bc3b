#include <gmock/gmock.h>
#include "scheduler/jobs/scheduler.hpp"
#include "tests/scheduler/jobs/example_jobs.hpp"

namespace quire {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Dispatching : public testing::Test {
 protected:
  void add(int id, const std::string& queue, const std::string& printer, Holds holds = {}) {
    scheduler.add(ExampleJob(std::move(holds), policy_for(queue, printer), id).uploaded().job);
  }

  void fail(int id, Fault fault) {
    scheduler.apply(JobId{id}, event::Dispatch{}, noon);
    scheduler.apply(JobId{id}, event::AttemptEnded{Problem{fault, Recovery::retry}}, noon);
  }

  std::vector<int> next(Time now = noon, bool ready = true) const {
    std::vector<int> numbers;
    for (const JobId id : scheduler.dispatchable(now, [&](const Job&) { return ready; }))
      numbers.push_back(static_cast<int>(id));
    return numbers;
  }

  Scheduler scheduler;
};

TEST_F(Dispatching, EachPrinterGetsOneJobAtATimeInOrder) {
  add(1, "a", "hall", {.hold = Hold{}});
  add(2, "b", "hall");
  add(3, "a", "hall");
  add(4, "c", "lab");
  EXPECT_THAT(next(), ElementsAre(2, 4));
  EXPECT_THAT(next(noon, false), IsEmpty());
  scheduler.apply(JobId{2}, event::Dispatch{}, noon);
  EXPECT_THAT(next(), ElementsAre(4));
}

TEST_F(Dispatching, APausedQueueHoldsUpNoOtherOnItsPrinter) {
  add(1, "Paused", "hall");
  add(2, "other", "hall");
  scheduler.set_paused_queues({"paused"});
  EXPECT_THAT(next(), ElementsAre(2));
}

TEST_F(Dispatching, JobsWaitBehindAPrinterThatIsOff) {
  add(1, "a", "hall");
  add(2, "a", "hall");
  for (int tries = 0; tries < 10; ++tries) fail(1, Fault::printer);
  EXPECT_THAT(next(), IsEmpty());
  EXPECT_THAT(next(noon + longest_retry_delay), ElementsAre(1));
  EXPECT_THAT(next(noon - std::chrono::hours(1)), ElementsAre(1)) << "the clock was set back";
}

TEST_F(Dispatching, AJobThatTheServerKeepsFailingOnGivesWay) {
  add(1, "a", "hall");
  add(2, "a", "hall");
  fail(1, Fault::server);
  EXPECT_THAT(next(), IsEmpty());
  for (int tries = 1; tries < 5; ++tries) fail(1, Fault::server);
  EXPECT_THAT(next(), ElementsAre(2));
}

TEST_F(Dispatching, NoJobComesBetweenTheFrontsAndTheBacksUntilTheTimeIsUp) {
  add(1, "a", "hall");
  add(2, "a", "hall");
  scheduler.apply(JobId{1}, event::Dispatch{}, noon);
  scheduler.apply(JobId{1}, event::AttemptEnded{.backs = std::make_shared<const Ticket>()}, noon);
  EXPECT_THAT(next(), IsEmpty());
  scheduler.apply(JobId{1}, event::Deadline{}, *scheduler.earliest_deadline());
  EXPECT_THAT(next(), ElementsAre(2));
  scheduler.apply(JobId{1}, event::Release{}, noon);
  EXPECT_THAT(next(), ElementsAre(1));
}

TEST_F(Dispatching, APartlyPrintedJobGoesOnBeforeAnEarlierOne) {
  add(1, "a", "hall", {.hold = Hold{}});
  add(2, "a", "hall");
  for (const Event& event : {Event(event::Dispatch{}), Event(event::PartDelivered{.position = {1}}),
                             Event(event::AttemptEnded{.interrupted = true})})
    scheduler.apply(JobId{2}, event, noon);
  scheduler.apply(JobId{1}, event::Release{}, noon);
  EXPECT_THAT(next(), ElementsAre(2));
}

}  // namespace

}  // namespace quire
