#include "daemon/cups/attachment.hpp"

#include <gmock/gmock.h>

namespace quire {
namespace {

TEST(Attachment, CanBeRepeatedAndUndoneWhateverTheLineEnds) {
  for (const std::string end : {"\n", "\r\n"}) {
    const std::string ppd =
        "*PPD-Adobe: \"4.3\"" + end + "*cupsFilter: \"application/vnd.cups-raster 0 rastertohp\"" + end;
    const std::string twice =
        attached_ppd(attached_ppd(ppd, {"/a.toml", "one"}, "/f", "a/b"), {"/b.toml", "two"}, "/f", "a/b");
    EXPECT_THAT(twice, testing::Not(testing::HasSubstr("\n*cupsFilter: ")));
    EXPECT_EQ(attachment_in(twice)->queue, "two");
    EXPECT_EQ(detached_ppd(twice), ppd);
    EXPECT_FALSE(attachment_in(ppd));
  }
}

}  // namespace
}  // namespace quire
