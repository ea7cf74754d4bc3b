#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <set>

#include "scheduler/audit/report.hpp"
#include "scheduler/audit/trace.hpp"
#include "scheduler/jobs/decisions.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

/// A Wednesday.
constexpr Time noon = std::chrono::sys_days(2031y / 5 / 14) + 12h;

TEST(Decisions, RetriesBackOffToALimit) {
  std::vector<long> delays;
  for (const int failures : {1, 2, 3, 4, 5, 6, 1000000}) delays.push_back(retry_delay(failures).count());
  EXPECT_EQ(delays, (std::vector<long>{1, 2, 4, 8, 16, 30, 30}));
}

TEST(Decisions, PeriodsStartInLocalTime) {
  setenv("TZ", "NPT-5:45", 1);
  tzset();
  const Time local_noon = noon - 5h - 45min;
  EXPECT_EQ(period_start("day-time", local_noon + 1s), local_noon + 1s);
  EXPECT_EQ(period_start("evening", local_noon + 1s), local_noon + 6h);
  EXPECT_EQ(period_start("weekend", local_noon), local_noon + 60h);
  EXPECT_EQ(period_start("someday", local_noon), std::nullopt);
}

Job any_job() {
  Job job;
  job.state = *rc::gen::element(JobState::pending, JobState::processing);
  for (bool* flag : {&job.open, &job.held, &job.locked, &job.sending, &job.provisional, &job.needs_name})
    *flag = *rc::gen::arbitrary<bool>();
  job.arriving = job.open && *rc::gen::arbitrary<bool>();
  if (job.held && *rc::gen::arbitrary<bool>()) job.held_until = noon;
  job.documents.resize(*rc::gen::inRange(0, 3), {7, "ab"});
  job.facts.title = *rc::gen::element<std::string>("", "\"\\", "山田");
  return job;
}

TEST(Decisions, AWaitingJobIsReadyOrHasADeadlineOrIsArriving) {
  EXPECT_TRUE(rc::check([] {
    Job job = any_job();
    job.state = JobState::pending;
    RC_ASSERT(int{is_ready(job)} + int{next_deadline(job, {}).has_value()} + int{job.arriving} == 1);
    RC_ASSERT(!shown_state(job, false).message.empty());
  }));
}

TEST(Decisions, ACrashLosesOnlyWhatWasArrivingAndLiftsNoLock) {
  EXPECT_TRUE(rc::check([] {
    const Job job = any_job();
    const Job after = recovered(restore_job(store_job(job)), noon);
    RC_ASSERT(after.ended() == job.arriving);
    RC_ASSERT(after.repeats == int{job.sending && !job.arriving});
    RC_ASSERT(after.locked == job.locked && after.held == job.held && after.held_until == job.held_until);
    RC_ASSERT(after.size() == job.size() && after.facts.title == job.facts.title);
  }));
}

TEST(Trace, CodesDifferAndSurviveTyping) {
  std::set<std::string> codes;
  for (int id = 1; id <= 1000; ++id) {
    const std::string code = trace_code("secret", JobId{id}, noon);
    std::string typed;
    for (const char symbol : code)
      typed += symbol == '0' ? 'O' : symbol == '1' ? 'l' : static_cast<char>(std::tolower(symbol));
    EXPECT_EQ(read_trace_code(" " + typed + "\n"), code);
    codes.insert({code, trace_code("another", JobId{id}, noon)});
  }
  EXPECT_EQ(codes.size(), 2000U);
  EXPECT_EQ(read_trace_code("zsgb–uiqd 0000"), "2568-V100-0000");
  EXPECT_EQ(read_trace_code("0000-0000-00000"), std::nullopt);
}

TEST(Audit, NoCellStartsAFormula) {
  EXPECT_EQ(csv_cell("a-b \"c\""), R"("a-b ""c""")");
  EXPECT_EQ(csv_cell("=1"), R"("'=1")");
  EXPECT_EQ(csv_cell(" +1;-2"), R"(" '+1;'-2")");
}

}  // namespace
}  // namespace quire
