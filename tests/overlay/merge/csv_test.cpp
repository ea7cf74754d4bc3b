#include "overlay/merge/csv.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

std::string read_as(std::string_view text, const std::vector<std::string>& columns = {"name", "no"}) {
  try {
    std::string all;
    for (const CsvRecord& record : read_csv(text, columns)) all += "[" + join(record.values, "/") + "]";
    return all;
  } catch (const Failure& failure) {
    return failure.what();
  }
}

TEST(Csv, ReadsTheSameHoweverItWasSaved) {
  for (const char* text :
       {"name,no\n\"A, b\",007\nC,8", "NO;Name\n007;A, b\n8;C\n", "sep=|\nname|no\nA, b|007\nC|8\n",
        "Members, 2026\n\n name \tno\t\nA, b\t007\t\n\t\t\n\nC\t8\t\n",
        "name, no\n \"A, b\" , =\"007\"\nC,8,,\n"}) {
    EXPECT_EQ(read_as(text), "[A, b/007][C/8]") << text;
  }
  EXPECT_EQ(read_as("Gr\u00d6\u00dfe\n1,5\n\"2\"\n", {"gro\u0308sse"}), "[1,5][2]");
}

TEST(Csv, AFaultNamesItsRowAndColumn) {
  EXPECT_EQ(read_as("title\nnmae,no\nA,1"),
            "Row 2, the header, has no column \"name\". Did you mean \"nmae\"?");
  EXPECT_EQ(read_as("name,no\n\"A\nB\",1\nC"), "Row 3 ends before the column \"no\".");
  EXPECT_THAT(read_as("name,no\nA, b,1"), testing::StartsWith("Row 2 has 3 values"));
  EXPECT_THAT(read_as("name,no\nA,1\nB,\"2"), testing::StartsWith("Row 3, column 2: a quote is opened"));
  EXPECT_THAT(read_as("name,no,Name\nA,1,B"), testing::HasSubstr("more than one column"));
  EXPECT_THAT(read_as("name,no\n"), testing::HasSubstr("no record"));
}

RC_GTEST_PROP(Csv, QuotedValuesComeBackAsTyped, ()) {
  const char separator = *rc::gen::element(',', ';', '\t', '|');
  const auto any_value = rc::gen::container<std::string>(rc::gen::elementOf(std::string("a0 ,;\t|\"\n")));
  std::string text = std::string("name") + separator + "no\n";
  std::string expected;
  for (const auto& value : *rc::gen::nonEmpty(rc::gen::container<std::vector<std::string>>(any_value))) {
    text += '"' + join(split(value, '"'), "\"\"") + '"' + separator + "01\n";
    expected += "[" + value + "/01]";
  }
  RC_ASSERT(read_as(text) == expected);
}

}  // namespace
}  // namespace quire
