#include <gmock/gmock.h>
#include "daemon/delivery/backend_link.hpp"

namespace quire {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

BackendReport report_after(bool resends, const std::vector<std::string>& lines) {
  BackendReport report("lpd://printer:515/raw", resends);
  for (const auto& line : lines) report.read(line);
  return report;
}

TEST(BackendReport, DebugLinesDecideNothing) {
  BackendReport report =
      report_after(true, {"DEBUG: Connection error: Connection refused", "DEBUG: job-state enum aborted",
                          "INFO: The printer is in use.", "DEBUG: ERROR: x"});
  report.exited({});
  EXPECT_FALSE(report.failure());
}

TEST(BackendReport, TheExitStatusSaysWhatToDo) {
  const std::vector<std::pair<int, Recovery>> cases{{1, Recovery::retry}, {2, Recovery::hold},
                                                    {3, Recovery::hold},  {4, Recovery::retry},
                                                    {6, Recovery::retry}, {7, Recovery::retry}};
  for (const auto& [code, recovery] : cases) {
    BackendReport report = report_after(false, {"ERROR: Its own words."});
    report.exited({.code = code});
    EXPECT_EQ(report.failure()->fault(), Fault::printer);
    EXPECT_EQ(report.failure()->problem().recovery, recovery) << code;
    EXPECT_THAT(report.failure()->what(), HasSubstr("Its own words."));
  }
  BackendReport canceled = report_after(false, {});
  canceled.exited({.code = 5});
  EXPECT_EQ(canceled.failure()->fault(), Fault::document);
}

TEST(BackendReport, ABackendThatWouldSendAgainIsStopped) {
  const std::vector<std::string> lines{"STATE: +connecting-to-device", "INFO: Connecting to printer.",
                                       "STATE: -connecting-to-device", "WARNING: Anything."};
  EXPECT_EQ(report_after(true, lines).failure()->problem().recovery, Recovery::ask);
  EXPECT_FALSE(report_after(false, lines).failure());
}

TEST(BackendReport, KeepsThePrintersReasons) {
  const auto report =
      report_after(false, {"STATE: +media-empty,cups-waiting toner-low", "STATE: -media-empty"});
  EXPECT_THAT(report.reasons(), ElementsAre("toner-low"));
}

TEST(BackendUri, LpdWaitsADayForItsAcknowledgementUnlessToldOtherwise) {
  EXPECT_THAT(backend_uri({Transport::lpd, "lpd://printer/raw"}), testing::EndsWith("&timeout=86400"));
  EXPECT_THAT(backend_uri({Transport::lpd, "lpd://printer/raw?timeout=5"}),
              testing::EndsWith("&timeout=86400&timeout=5"));
  EXPECT_EQ(backend_uri({Transport::backend, "usb://Maker/Model?serial=1"}), "usb://Maker/Model?serial=1");
}

TEST(SideCounter, CountsOnlyWholeSidesAndEachOnce) {
  Counts sum;
  SideCounter counter(2, [&](const Counts& more) { sum.add(more); });
  counter.side_written({100, {1, 1, 1}});
  counter.side_written({200, {2, 2, 1}});
  counter.bytes_taken(199);
  EXPECT_EQ(sum, (Counts{1, 2, 2}));
  counter.all_taken({3, 4, 2});
  counter.bytes_taken(400);
  EXPECT_EQ(sum, (Counts{3, 8, 4}));
}

}  // namespace

}  // namespace quire
