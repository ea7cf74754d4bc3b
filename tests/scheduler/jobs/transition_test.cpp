#include <gtest/gtest.h>
#include "scheduler/jobs/hold_periods.hpp"
#include "scheduler/jobs/policy_change.hpp"
#include "scheduler/jobs/shown_state.hpp"
#include "tests/scheduler/jobs/example_jobs.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

TEST(Deadlines, RetriesBackOffToALimit) {
  std::vector<long> delays;
  for (const int failures : {1, 2, 3, 4, 5, 6, 1000000}) delays.push_back(retry_delay(failures).count());
  EXPECT_EQ(delays, (std::vector<long>{1, 2, 4, 8, 16, 30, 30}));
}

TEST(Deadlines, PeriodsStartInLocalTime) {
  setenv("TZ", "NPT-5:45", 1);
  tzset();
  const Time local_noon = noon - 5h - 45min;
  EXPECT_EQ(period_start("day-time", local_noon + 1s), local_noon + 1s);
  EXPECT_EQ(period_start("evening", local_noon + 1s), local_noon + 6h);
  EXPECT_EQ(period_start("weekend", local_noon), local_noon + 60h);
  EXPECT_EQ(period_start("someday", local_noon), std::nullopt);
}

TEST(Transition, OnlyTheDocumentsFaultEndsAJob) {
  for (const Fault fault : {Fault::document, Fault::policy, Fault::server, Fault::printer}) {
    for (const Recovery recovery : {Recovery::retry, Recovery::retry_then_hold, Recovery::hold}) {
      ExampleJob example;
      // The words are those of a cancel and of a full disk, and must make no difference.
      example.uploaded().attempt(
          {fault, recovery, "Cannot write: No space left on device.", reason::canceled});
      EXPECT_EQ(example.asked_for<effect::Settle>(), fault == Fault::document);
      EXPECT_EQ(example.job.is<state::Held>(), fault != Fault::document && recovery == Recovery::hold);
      if (fault == Fault::document) continue;
      EXPECT_EQ(shown_state(example.job).message, "Cannot write: No space left on device.");
    }
  }
}

TEST(Transition, ADoubtfulFailureIsTriedFourTimesAndAShortageForEver) {
  ExampleJob doubtful;
  ExampleJob shortage;
  doubtful.uploaded();
  shortage.uploaded();
  for (int tries = 1; tries <= 50; ++tries) {
    if (tries <= 4) doubtful.attempt({Fault::printer, Recovery::retry_then_hold, "Reset."}, true);
    shortage.attempt(system_failure("open a file", EMFILE));
    EXPECT_EQ(doubtful.job.is<state::Held>(), tries >= 4);
    ASSERT_TRUE(shortage.job.is<state::Queued>());
  }
  EXPECT_EQ(doubtful.job.delivery.repeats, 4);
  EXPECT_EQ(shortage.job.delivery.repeats, 0);
}

TEST(Transition, NoHoldPutsOffALockedJobsExpiry) {
  for (const std::optional<Time> until : {std::optional<Time>(), {noon + 70h}, {noon + 500h}}) {
    ExampleJob example({.lock = Lock{}});
    example.uploaded().now += 71h;
    EXPECT_EQ(example.take(event::PlaceHold{{until}}), "");
    example.take(event::Deadline{});
    example.now = noon + 72h + 1s;
    example.take(event::Deadline{});
    ASSERT_NE(example.job.ending(), nullptr);
    EXPECT_EQ(example.job.ending()->reason, "job-canceled-after-timeout");
  }
}

TEST(Transition, AJobThatWaitsForATimeDoesNotExpire) {
  ExampleJob example({.hold = Hold{noon + 500h}});
  EXPECT_EQ(next_deadline(example.uploaded().job, {}), noon + 500h);
  example.now += 500h;
  example.take(event::Deadline{});
  EXPECT_TRUE(example.job.is<state::Queued>());
}

TEST(Transition, CountsAddUpOverAttempts) {
  ExampleJob example;
  example.uploaded();
  for (const int sheets : {2, 0, 5}) {
    example.take(event::Dispatch{});
    example.take(event::Given{{sheets, 2 * sheets, sheets}});
    example.take(event::AttemptEnded{Problem{Fault::printer, Recovery::retry}});
  }
  EXPECT_EQ(example.job.delivery.counts, (Counts{5, 14, 7}));
}

TEST(Transition, AnImpossibleEventChangesNothing) {
  ExampleJob example;
  example.uploaded().take(event::Dispatch{});
  const Job before = example.job;
  EXPECT_EQ(example.take(event::PlaceHold{}), "Job 1 is already printing.");
  EXPECT_EQ(example.take(event::Release{}), "Job 1 is not held.");
  EXPECT_EQ(example.take(event::UploadStarted{}), "The job has had its last document.");
  EXPECT_TRUE(example.job == before && example.effects.empty());
}

TEST(Transition, ACancelThatComesTooLateLeavesTheJobPrinted) {
  ExampleJob example;
  example.uploaded().take(event::Dispatch{});
  example.take(event::End{{JobState::canceled}});
  EXPECT_TRUE(example.asked_for<effect::StopAttempt>());
  example.take(event::AttemptEnded{});
  EXPECT_EQ(example.job.ending()->state, JobState::completed);
  EXPECT_EQ(shown_state(example.job).state, JobState::processing);
  example.take(event::Settled{});
  EXPECT_EQ(shown_state(example.job).state, JobState::completed);
}

TEST(Transition, OnlyAPolicyThatNeedsThemGetsTheDocumentsFacts) {
  ExampleJob plain;
  EXPECT_FALSE(plain.uploaded().asked_for<effect::StartInspection>());
  ExampleJob secure({.lock = Lock{}}, policy_for("office", "hall", {.secure_release = true}));
  EXPECT_TRUE(secure.uploaded().asked_for<effect::StartInspection>());
  EXPECT_EQ(shown_state(secure.job).state, JobState::held);
  secure.take(event::Inspected{"application/pdf", DocumentFacts{3}});
  EXPECT_TRUE(secure.job.is<state::Held>());
}

/// A job of a pool, which has been read and waits there.
ExampleJob pooled(Holds holds = {}) {
  Queue pool = policy_for("anywhere", "pool:anywhere")->queue;
  pool.device.transport = Transport::pool;
  pool.pool = {"hall"};
  ExampleJob example(std::move(holds), make_policy(pool, "/state"));
  example.uploaded().take(event::Inspected{"", DocumentFacts{1}});
  return example;
}

TEST(Pool, AJobGoesBackOnlyIfNoneOfItCanHavePrinted) {
  for (const bool reached_printer : {false, true}) {
    ExampleJob example = pooled();
    example.take(event::Place{{policy_for("anywhere", "hall")}});
    example.attempt(Failure(Fault::printer, Recovery::retry, "It is off."), reached_printer);
    EXPECT_EQ(example.job.printer, reached_printer ? "hall" : "pool:anywhere");
  }
}

TEST(Pool, AJobThatWasReleasedAtAFailingPrinterIsLockedAgain) {
  ExampleJob example = pooled({.lock = Lock{}});
  example.take(event::Release{.by = "alice", .at = MemberChoice{policy_for("anywhere", "hall")}});
  for (int failure = 0; failure < 7; ++failure) {
    ASSERT_EQ(example.job.printer, "hall");
    example.attempt(Failure(Fault::printer, Recovery::retry, "It is off."));
  }
  EXPECT_TRUE(example.job.is<state::Held>() && example.job.lock() != nullptr && !example.job.placement);
}

TEST(PolicyChange, AJobKeepsItsMarksAndItsAccessRules) {
  Queue first = policy_for("office", "hall", {.users = {"alice"}})->queue;
  first.overlays = {{.text = "OLD"}};
  ExampleJob example({}, make_policy(first, "/state"));
  Queue current = policy_for("office", "hall")->queue;
  EXPECT_FALSE(revised_policy(example.uploaded().job, current));

  current = policy_for("office", "attic")->queue;
  const auto moved = revised_policy(example.job, current);
  EXPECT_EQ(moved->device.identity, "attic");
  EXPECT_EQ(moved->overlays.size(), 1U);

  example.attempt(Failure::of_policy("The logo is damaged."));
  const auto mended = revised_policy(example.job, current);
  EXPECT_TRUE(mended->overlays.empty());
  EXPECT_EQ(mended->access.users, first.access.users);
  example.take(event::ReplacePolicy{make_policy(*mended, "/state")});
  EXPECT_TRUE(example.job.is<state::Queued>());
}

}  // namespace

}  // namespace quire
