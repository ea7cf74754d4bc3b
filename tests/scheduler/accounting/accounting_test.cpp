#include <gtest/gtest.h>
#include <random>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "scheduler/store/job_store.hpp"

namespace quire {
namespace {

Day day(const char* text) {
  return parse_day(text).value_or(Day());
}

TEST(Charge, AJobThatEndsEarlyPaysForItsFirstSidesAndNeverForABanner) {
  const SideRuns sides{{SideKind::free, "iso_a4_210x297mm", 1},
                       {SideKind::gray, "iso_a4_210x297mm", 2},
                       {SideKind::color, "iso_a3_297x420mm", 3},
                       {SideKind::free, "iso_a4_210x297mm", 1}};
  const Charge charge = Charge::of(sides, Prices{{2, 10}, {{find_media("a3").value_or(Media{}), {4, 20}}}});
  EXPECT_EQ(charge.total(), (Amounts{5, 3, 64}));
  EXPECT_EQ(charge.part(0), Amounts{});
  EXPECT_EQ(charge.part(5), (Amounts{3, 1, 24}));
  EXPECT_EQ(charge.part(7), charge.total());
}

TEST(Charge, StaysSmallAndExactForAJobWhoseSidesKeepChanging) {
  SideRuns sides;
  for (int side = 0; side < 10000; ++side)
    sides.push_back({side % 2 == 0 ? SideKind::gray : SideKind::color, "", 1});
  const Charge charge = Charge::of(sides, Prices{{1, 3}});
  EXPECT_LE(charge.runs.size(), 502U);
  EXPECT_EQ(charge.total(), (Amounts{10000, 5000, 20000}));
}

TEST(Balance, CountsOnlyThePresentPeriod) {
  const UserAccount account{{day("2031-12-28"), {.used = {1}}},
                            {day("2031-12-29"), {.used = {2}, .granted = {50}}},
                            {day("2032-01-01"), {.used = {4}}},
                            {day("2032-01-02"), {.used = {8}}}};
  const auto standing = [&](QuotaPeriod per, const char* today) {
    const Balance balance = Balance::of({.sides = 100, .per = per}, account, {10}, day(today));
    return std::pair(balance.left().sides, day_text(balance.renewed));
  };
  using Standing = std::pair<std::int64_t, std::string>;
  EXPECT_EQ(standing(QuotaPeriod::day, "2032-01-02"), Standing(82, "2032-01-03"));
  EXPECT_EQ(standing(QuotaPeriod::week, "2032-01-04"), Standing(126, "2032-01-05"));
  EXPECT_EQ(standing(QuotaPeriod::month, "2031-12-31"), Standing(137, "2032-01-01"));
  EXPECT_EQ(standing(QuotaPeriod::year, "2032-02-29"), Standing(78, "2033-01-01"));
}

std::vector<std::string> lines_of(const UsageReport& report) {
  const auto figures = [](const Usage& usage) {
    return " " + std::to_string(usage.jobs) + " " + std::to_string(usage.pages) + " " +
           std::to_string(usage.charged.cost);
  };
  std::vector<std::string> lines{figures(report.total)};
  for (const auto& rows : report.by) {
    for (const auto& [name, usage] : rows) lines.push_back(name + figures(usage));
  }
  return lines;
}

TEST(UsageStore, AgreesWithAddingUpEveryJob) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test has to repeat.
  const auto any = [&](const std::vector<std::string>& choices) {
    return choices[random() % choices.size()];
  };
  const auto some_day = [&] { return day("2031-09-20") + std::chrono::days(random() % 150); };
  const ScratchFolder folder;
  JobStore store(folder.path());
  std::vector<UsageEntry> entries(2000);
  store.commit(Durability::written, [&] {
    for (UsageEntry& entry : entries) {
      const auto pages = static_cast<std::int64_t>(random() % 20);
      entry = {any({"ada", "alan", "bob"}),
               {"all", any({"a", "b"})},
               any({"hall", "pool"}),
               any({"hall", "lab"}),
               some_day(),
               {1, pages, pages, pages, {pages, 0, 3 * pages}}};
      store.usage().add(entry);
    }
  });
  for (int round = 0; round < 300; ++round) {
    const auto some_date = [&] {
      return day_text(some_day()).substr(0, std::array{0, 4, 7, 10, 10}.at(random() % 5));
    };
    const UsageQuery query{any({"", "", "*", "A*", "bob"}), any({"", "", "hall", "*l"}), some_date(),
                           some_date()};
    UsageReport expected;
    for (const UsageEntry& entry : entries) {
      const std::string date = day_text(std::chrono::floor<std::chrono::days>(entry.time));
      if ((query.user.empty() || matches_pattern(query.user, entry.user)) &&
          (query.queue.empty() || matches_pattern(query.queue, entry.queue)) && date >= query.since &&
          date.substr(0, query.until.size()) <= query.until)
        expected.add(entry);
    }
    ASSERT_EQ(lines_of(store.usage().report(query)), lines_of(expected))
        << query.user << " " << query.queue << " " << query.since << " " << query.until;
  }
}

}  // namespace
}  // namespace quire
