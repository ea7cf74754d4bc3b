#include "daemon/chain/plan.hpp"

#include <gmock/gmock.h>

#include <csignal>

#include "daemon/chain/blame.hpp"

namespace quire {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> names_of(const std::vector<Stage>& stages) {
  std::vector<std::string> names;
  names.reserve(stages.size());
  for (const auto& stage : stages) names.push_back(stage.program.filename());
  return names;
}

ChainPlan plan_for(Language language, const std::optional<Driver>& driver = std::nullopt) {
  return plan_chain({.output = {.language = language, .pjl = true}}, driver, "/filters");
}

TEST(ChainPlan, PdfAndRasterNeedOneFilter) {
  for (const auto language : {Language::pdf, Language::pwg_raster, Language::urf})
    EXPECT_THAT(names_of(plan_for(language).filters), ElementsAre("quire-compose"));
}

TEST(ChainPlan, KeepsTheOrderOfTheFilters) {
  const Ticket ticket{.output = {.language = Language::pcl_xl}, .optimize = true};
  EXPECT_THAT(names_of(plan_chain(ticket, std::nullopt, "/filters").filters),
              ElementsAre("quire-compose", "quire-optimize", "quire-ghostscript"));
}

TEST(ChainPlan, OnlyRasterLeavesBeforeItIsWhole) {
  EXPECT_TRUE(plan_for(Language::urf).page_by_page);
  EXPECT_FALSE(plan_for(Language::postscript).page_by_page);
}

TEST(ChainPlan, ADriverGetsPlainPdf) {
  const ChainPlan plan = plan_for(
      Language::postscript, Driver{{"/gstoraster", "/rastertohp"}, "application/vnd.cups-raster", "a/b"});
  EXPECT_THAT(names_of(plan.filters), ElementsAre("quire-compose"));
  EXPECT_THAT(names_of(plan.driver), ElementsAre("quire-guard", "gstoraster", "rastertohp", "quire-guard"));
  EXPECT_THAT(plan.driver.back().environment, testing::Contains("QUIRE_DRIVER=/gstoraster\n/rastertohp"));
  EXPECT_EQ(plan.ticket.output.language, Language::pdf);
  EXPECT_FALSE(plan.ticket.output.pjl);
  EXPECT_EQ(plan.content_type, "a/b");
}

StageEnd ended(const std::string& name, ExitStatus status, std::string_view line = "") {
  StageEnd end{name, status};
  end.read(line);
  return end;
}

StageEnd failed_with(const Failure& failure) {
  return ended("first", {.code = 1}, "DEBUG: quire-problem " + encode_problem(failure.problem()));
}

TEST(Blame, GoesToTheCauseAndNotToItsNeighbours) {
  const StageEnd crashed = ended("second", {.signal = SIGSEGV});
  const StageEnd truncated = ended("third", {.code = 1}, "ERROR: The PDF is cut short.");
  StageEnd killed = ended("first", {.signal = SIGKILL});
  killed.killed = true;
  for (const auto& first :
       {ended("first", {.signal = SIGPIPE}), failed_with(system_failure("write", EPIPE)), killed})
    EXPECT_THAT(first_cause({first, crashed, truncated}, {})->what(), HasSubstr("second crashed (SIGSEGV)"));
  EXPECT_FALSE(first_cause({ended("first", {}, "ERROR: It got over this.")}, {}));
}

TEST(Blame, OnlyTheMachinesOwnShortagesAreRetried) {
  EXPECT_TRUE(first_cause({failed_with(system_failure("write", ENOSPC))}, {})->is_shortage());
  const StageEnd only_words = ended("first", {.code = 1}, "ERROR: Cannot write: No space left on device.");
  EXPECT_EQ(first_cause({only_words}, {})->fault(), Fault::document);
}

}  // namespace
}  // namespace quire
