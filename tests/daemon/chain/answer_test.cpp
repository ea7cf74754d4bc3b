#include "daemon/printers/answer.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/failure.hpp"

namespace quire {
namespace {

std::string ipp_value(char tag, const std::string& name, const std::string& value) {
  const auto counted = [](const std::string& text) {
    return std::string{'\0', static_cast<char>(text.size())} + text;
  };
  return tag + counted(name) + counted(value);
}

std::string reply_with(const std::string& values) {
  return std::string("\2\0\0\0\0\0\0\1\4", 9) + ipp_value('\x49', "document-format-supported", "image/urf") +
         values + '\3';
}

std::string apple_reply() {
  return reply_with(ipp_value('\x44', "urf-supported", "W8") + ipp_value('\x44', "", "RS300-600") +
                    ipp_value('\x44', "", "DM3") + ipp_value('\x44', "media-supported", "custom_min_3x5in") +
                    ipp_value('\x44', "", "na_letter_8.5x11in") +
                    ipp_value('\x44', "media-source-supported", "tray-1") +
                    ipp_value('\x44', "", "x} copies=9") + ipp_value('\x44', "copies-supported", "many") +
                    ipp_value('\x30', "printer-supply", "type=wasteToner;maxcapacity=200;level=50;"));
}

TEST(PrinterAnswer, ReadsAnAppleRasterPrinterAndPassesOverItsNonsense) {
  const auto [printer, status] = read_printer_answer(apple_reply());
  EXPECT_THAT(printer.languages, testing::ElementsAre(Language::urf));
  EXPECT_THAT(printer.resolutions, testing::ElementsAre(300, 600));
  EXPECT_THAT(printer.raster_types, testing::ElementsAre(RasterType::sgray_8));
  EXPECT_THAT(printer.sides, testing::ElementsAre(Sides::one_sided));
  EXPECT_THAT(printer.trays, testing::ElementsAre("tray-1"));
  EXPECT_EQ(printer.sheet_back, SheetBack::rotated);
  EXPECT_EQ(printer.most_copies, 1);
  ASSERT_EQ(printer.media.size(), 1U);
  ASSERT_EQ(status.supplies.size(), 1U);
  EXPECT_EQ(status.supplies[0].type, "waste-toner");
  EXPECT_EQ(status.supplies[0].level, 25);
}

TEST(PrinterAnswer, PassesOverAResolutionInUnknownUnits) {
  const auto resolution = [](const std::string& name, char low, char units) {
    return ipp_value('\x32', name, {0, 0, 1, low, 0, 0, 1, low, units});
  };
  const std::string reply =
      reply_with(ipp_value('\x49', "", "application/pdf") +
                 resolution("printer-resolution-supported", 0x2c, 3) + resolution("", 0x68, 51));
  EXPECT_THAT(read_printer_answer(reply).printer.resolutions, testing::ElementsAre(300));
}

TEST(PrinterAnswer, RefusesAReplyWithTooManyValues) {
  std::string values = ipp_value('\x34', "media-col-default", "");
  for (int depth = 0; depth < 50000; ++depth)
    values += ipp_value('\x4a', "", "a") + ipp_value('\x34', "", "");
  EXPECT_THROW(read_printer_answer(reply_with(values)), Failure);
}

RC_GTEST_PROP(PrinterAnswer, ADamagedReplyIsUsableOrRefused, (std::uint16_t place, char byte)) {
  std::string reply = apple_reply();
  reply[place % reply.size()] = byte;
  try {
    const Printer printer = read_printer_answer(reply).printer;
    RC_ASSERT(!printer.media.empty() && !printer.resolutions.empty() && !printer.sides.empty());
  } catch (const Failure& failure) {
    RC_ASSERT(std::string_view(failure.what()).starts_with("it"));
  }
}

}  // namespace
}  // namespace quire
