#include "daemon/chain/render_budget.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <algorithm>
#include <deque>

namespace quire {
namespace {

using Claim = RenderBudget::Claim;

TEST(RenderBudget, TheSmallestFirstTurnGoesFirst) {
  const auto budget = std::make_shared<RenderBudget>(1);
  Claim running(budget, 500);
  EXPECT_FALSE(running.state().asked_back);
  Claim large(budget, 900);
  Claim small(budget, 600);
  EXPECT_TRUE(running.state().asked_back);
  running.give_back();
  running.want_turn(0);
  EXPECT_EQ(small.state().slots, 1);
  EXPECT_EQ(large.state().slots + running.state().slots, 0);
}

TEST(RenderBudget, TheExtraSlotIsKeptForAShortJob) {
  const auto budget = std::make_shared<RenderBudget>(1);
  Claim running(budget, 500);
  Claim alike(budget, 490);
  Claim small(budget, 100);
  EXPECT_TRUE(alike.state().waiting);
  EXPECT_EQ(small.state().slots, 1);
}

TEST(RenderBudget, AnyFirstTurnStartsAtOnceBesideALongRun) {
  const auto budget = std::make_shared<RenderBudget>(1);
  Claim long_run(budget, 500);
  long_run.give_back();
  long_run.want_turn(0);
  Claim large(budget, 900);
  EXPECT_EQ(long_run.state().slots + large.state().slots, 2);
}

TEST(RenderBudget, ThePrinterWithTheFewestSidesLeftIsServedNext) {
  const auto budget = std::make_shared<RenderBudget>(1);
  Claim stocked(budget, 1);
  stocked.give_back();
  Claim hungry(budget, 1);
  hungry.give_back();
  Claim running(budget, 1);
  stocked.want_turn(8);
  hungry.want_turn(9);
  hungry.want_turn(1);
  running.give_back();
  EXPECT_EQ(hungry.state().slots, 1);
  EXPECT_TRUE(stocked.state().waiting);
}

TEST(RenderBudget, APrinterThatIsAboutToStopGoesBeforeAFirstTurnButAFastOneDoesNot) {
  const auto budget = std::make_shared<RenderBudget>(1);
  Claim slow(budget, 1);
  slow.give_back();
  Claim fast(budget, 1);
  fast.give_back();
  Claim running(budget, 900);
  Claim first(budget, 900);
  Claim second(budget, 900);
  fast.want_turn(0);
  slow.want_turn(9);
  slow.want_turn(1);
  running.give_back();
  EXPECT_EQ(slow.state().slots, 1);
  EXPECT_EQ(first.state().slots, 1);
  EXPECT_TRUE(second.state().waiting);
  slow.give_back();
  EXPECT_EQ(second.state().slots, 1);
  EXPECT_TRUE(fast.state().waiting);
}

TEST(RenderBudget, ASecondEngineIsGrantedOnlyWhileNobodyWaits) {
  const auto budget = std::make_shared<RenderBudget>(2);
  Claim one(budget, 1);
  one.want_another_slot();
  EXPECT_EQ(one.state().slots, 2);
  one.want_another_slot();
  EXPECT_EQ(one.state().slots, 2);
}

RC_GTEST_PROP(RenderBudget, NeverRunsTooManyAndNeverIdlesWhileAJobWaits,
              (const std::vector<unsigned>& steps)) {
  const auto budget = std::make_shared<RenderBudget>(2);
  std::deque<Claim> claims;
  for (const unsigned step : steps) {
    if (claims.empty() || step % 5 == 0) claims.emplace_back(budget, step);
    Claim& claim = claims[step / 5 % claims.size()];
    if (step % 5 == 1) claim.give_back();
    if (step % 5 == 2) claim.want_turn(static_cast<int>(step % 20));
    if (step % 5 == 3) claim.want_another_slot();
    if (step % 5 == 4) claim.run_over();
    int engines = 0;
    for (Claim& each : claims) engines += each.state().slots;
    RC_ASSERT(engines <= 8);
    RC_ASSERT(engines >= 2 ||
              std::none_of(claims.begin(), claims.end(), [](Claim& each) { return each.state().waiting; }));
  }
}

}  // namespace
}  // namespace quire
