#include "filters/pcl_xl/tokens.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "core/base/failure.hpp"

namespace quire {
namespace {

using namespace std::string_literals;

constexpr const char* header = ") HP-PCL XL;2;0\n";

/// Its values and data are all the letter B, which is also the tag of EndSession.
std::string session() {
  return header +
         "A\xc0"
         "B\xf8\x26\xd1"
         "BBBB\xe1"
         "BBBBBBBB\xc9\xc1\x02\0BBBB\xf9\x01\x02\xfb\x01"
         "B\xfa\x02\0\0\0BBDB"s;
}

std::string operators_of(std::string_view job) {
  std::string tags;
  PclXlReader reader(job);
  while (const auto token = reader.next()) {
    if (token->is_operator()) tags += static_cast<char>(token->tag);
  }
  return tags;
}

TEST(PclXlReader, StepsOverValuesAndData) {
  EXPECT_EQ(operators_of(session()), "ADB");
}

TEST(PclXlReader, NamesAttributesAndLeavesPjlOut) {
  const std::string job = "@PJL ENTER LANGUAGE=PCLXL\n" + session() + "\x1b%-12345X";
  PclXlReader reader(job);
  std::vector<unsigned> attributes;
  while (const auto token = reader.next()) {
    if (const auto attribute = token->attribute) attributes.push_back(*attribute);
  }
  EXPECT_EQ(attributes, (std::vector<unsigned>{0x26, 0x201}));
  EXPECT_EQ(reader.stream(), session());
}

TEST(PclXlReader, RefusesAStreamThatIsCutAnywhere) {
  for (std::size_t size = 0; size < session().size(); ++size)
    EXPECT_THROW(operators_of(session().substr(0, size)), Failure) << size;
}

TEST(PclXlReader, ReachesEndSessionOrFailsOnAnyBytes) {
  EXPECT_TRUE(rc::check([](const std::string& bytes) {
    try {
      RC_ASSERT(operators_of(header + bytes + 'B').ends_with('B'));
    } catch (const Failure& failure) {
      RC_ASSERT(std::string(failure.what()).starts_with("The PCL XL"));
    }
  }));
}

}  // namespace
}  // namespace quire
