#include <gtest/gtest.h>

#include <set>

#include "scheduler/audit/report.hpp"
#include "scheduler/audit/trace.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

/// A Wednesday.
constexpr Time noon = std::chrono::sys_days(2031y / 5 / 14) + 12h;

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
