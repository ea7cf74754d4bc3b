#include <gmock/gmock.h>

#include "filters/pcl_xl/commands.hpp"
#include "filters/pcl_xl/outlined_text.hpp"
#include "filters/pcl_xl/tokens.hpp"

namespace quire {
namespace {

/// A square with a square hole, as Ghostscript would write a letter.
XlCommands hollow_square(int size, bool stroked) {
  XlCommands path;
  path.then(XlOperator::new_path).sint16_xy(XlAttribute::point, 100, 200).then(XlOperator::set_cursor);
  path.relative_path(XlOperator::line_rel_path, std::array{size, 0, 0, size, -size, 0})
      .then(XlOperator::close_sub_path);
  path.sint16_xy(XlAttribute::point, 101, 201).then(XlOperator::set_cursor);
  path.relative_path(XlOperator::line_rel_path, std::array{0, 2, 2, 0, 0, -2});
  if (!stroked) path.ubyte(XlAttribute::null_pen, 0).then(XlOperator::set_pen_source);
  return path.then(XlOperator::paint_path);
}

std::string job_with(const XlCommands& commands) {
  return ") HP-PCL XL;1;1\n" + commands.bytes() + '\x42';
}

TEST(OutlinedText, ASmallFilledPathBecomesACharacterInItsPlace) {
  const std::string job = with_bitmap_text(job_with(hollow_square(4, false)), 600);
  PclXlReader reader(job);
  std::map<XlOperator, PclXlCommand> commands;
  for (PclXlCommand command; reader.next(command);) commands[static_cast<XlOperator>(command.tag)] = command;
  EXPECT_FALSE(commands.contains(XlOperator::paint_path));
  EXPECT_EQ(commands.at(XlOperator::read_char).data.substr(6),
            std::string_view("\0\4\0\4\xf0\x90\x90\xf0", 8));
  EXPECT_EQ(commands.at(XlOperator::set_cursor).number(static_cast<unsigned>(XlAttribute::point), 1), 200);
}

TEST(OutlinedText, LargeAndStrokedPathsStayPaths) {
  EXPECT_EQ(with_bitmap_text(job_with(hollow_square(4, true)), 600), job_with(hollow_square(4, true)));
  const std::string large = job_with(hollow_square(400, false));
  EXPECT_EQ(with_bitmap_text(large, 600).size(), large.size());
}

}  // namespace

}  // namespace quire
