#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/text.hpp"
#include "daemon/printers/backend_call.hpp"
#include "daemon/printers/backend_log.hpp"
#include "daemon/printers/folder_file.hpp"

namespace quire {
namespace {

Device ipp_device() {
  return {Transport::ipp, "ipp://me:secret@printer/ipp/print?contimeout=5", "ipp://printer:631/ipp/print"};
}

BackendLog log_after(std::initializer_list<std::string_view> lines, bool needs_both_sides = true) {
  BackendLog log(ipp_device(), needs_both_sides);
  for (const auto line : lines) log.read(line);
  return log;
}

TEST(BackendCall, SendsNothingThatTheFiltersApply) {
  const Ticket ticket{
      .layout = {.imposition = Imposition::saddle_stitch, .sides = Sides::short_edge, .number_up = 2},
      .copies = 3};
  const BackendCall call = plan_backend(ticket, ipp_device(), {});
  EXPECT_EQ(call.arguments.at(4), "1");
  EXPECT_EQ(call.arguments.at(5), "sides=two-sided-short-edge media=iso_a4_210x297mm print-color-mode=color");
}

TEST(BackendCall, KeepsThePasswordOffTheCommandLineAndLetsTheUriOverrideUs) {
  const BackendCall call = plan_backend({}, ipp_device(), {});
  EXPECT_THAT(join(call.arguments, " "), testing::Not(testing::HasSubstr("secret")));
  EXPECT_THAT(call.environment,
              testing::Contains("DEVICE_URI=ipp://me:secret@printer/ipp/print?contimeout=30&contimeout=5"));
}

TEST(BackendLog, TellsWhatMayPassFromWhatWillNot) {
  const std::vector<std::pair<std::string_view, std::optional<Recovery>>> cases{
      {"DEBUG: Connection error: Connection refused", Recovery::retry},
      {"INFO: Unable to locate printer \"nowhere\".", Recovery::retry},
      {"DEBUG: Create-Job: server-error-busy (Currently printing another job.)", Recovery::retry},
      {"DEBUG: Send-Document: server-error-internal-error (Broken pipe)", Recovery::retry},
      {"DEBUG: Validate-Job: client-error-not-authorized (Unauthorized)", Recovery::hold},
      {"DEBUG: Validate-Job: client-error-attributes-or-values-not-supported (No.)", std::nullopt},
      {"DEBUG: Send-Document: client-error-document-format-error (No.)", std::nullopt},
      {"DEBUG: job-state enum aborted", std::nullopt},
      {"DEBUG: Unable to do two-sided printing, setting sides to 'one-sided'.", std::nullopt}};
  for (const auto& [line, verdict] : cases) {
    const auto failure = log_after({line}).failure();
    ASSERT_TRUE(failure) << line;
    EXPECT_EQ(failure->fault() == Fault::document ? std::nullopt : std::optional(failure->problem().recovery),
              verdict)
        << line;
    EXPECT_THAT(failure->what(), testing::StartsWith("The printer at ipp://printer:631/ipp/print "));
  }
}

TEST(BackendLog, LetsTheBackendGetRoundAnOldPrinter) {
  EXPECT_FALSE(log_after({"DEBUG: Get-Printer-Attributes: server-error-version-not-supported (No)",
                          "DEBUG: Validate-Job: server-error-operation-not-supported (No)",
                          "DEBUG: Get-Job-Attributes: client-error-not-found (Gone)",
                          "DEBUG: job-name=\"Connection error: job-state = aborted\""})
                   .failure());
  EXPECT_EQ(log_after({"DEBUG: Unable to do two-sided printing"}, false).warnings().size(), 1U);
}

TEST(BackendLog, KeepsThePrintersReasonsAndNotCupssOwn) {
  EXPECT_THAT(
      log_after({"STATE: +media-empty-error,toner-low,cups-waiting-for-job-completed", "STATE: -toner-low"})
          .reasons(),
      testing::ElementsAre("media-empty-error"));
}

RC_GTEST_PROP(FolderFile, AnyTitleGivesOneSafeName, (const std::string& title, bool repeated)) {
  std::string text = title;
  for (int times = 0; repeated && times < 4; ++times) text += text + "/../é";
  const std::string stem = job_file_stem({.id = JobId{7}, .title = text});
  RC_ASSERT(stem.starts_with("7-") && stem.size() > 2U && stem.size() < 200U && is_utf8(stem));
  RC_ASSERT(stem.find_first_of(std::string("/\\\n\0", 4)) == std::string::npos);
}

}  // namespace
}  // namespace quire
