#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/failure.hpp"
#include "core/ticket/stored.hpp"
#include "daemon/printers/anonymous_reply.hpp"
#include "tests/daemon/abilities/answers.hpp"

namespace quire {
namespace {

using testing::ElementsAre;

std::string two_rasters() {
  return listing("sides-supported", "one-sided,two-sided-long-edge") +
         listing("urf-supported", "W8,RS600,DM4") +
         listing("pwg-raster-document-resolution-supported", "600x300dpi") +
         listing("pwg-raster-document-type-supported", "Sgray_8");
}

constexpr const char* both_rasters = "image/pwg-raster,image/urf";

TEST(Languages, EachKeepsItsOwnResolutionAndBackSide) {
  const Printer printer = printer_of(
      two_rasters() + listing("pwg-raster-document-sheet-back-supported", "Rotated"), both_rasters);
  const Output pwg = job_for(printer).ticket.output;
  EXPECT_EQ(std::tuple(pwg.language, pwg.resolution, pwg.sheet_back),
            std::tuple(Language::pwg_raster, Dpi(600, 300), SheetBack::rotated));
  const Output apple = job_for(printer, "", "format = 'urf'").ticket.output;
  EXPECT_EQ(std::tuple(apple.resolution, apple.sheet_back), std::tuple(Dpi(600), SheetBack::manual_tumble));
}

TEST(Languages, TheOneThatIsFullyDescribedComesFirst) {
  const Printer printer = printer_of(two_rasters(), both_rasters);
  EXPECT_THAT(printer.languages, ElementsAre(Language::urf, Language::pwg_raster));
  EXPECT_EQ(job_for(printer, "", "format = 'pwg-raster'").ticket.output.sheet_back, SheetBack::manual_tumble);
  const Printer bare = printer_of("", "image/pwg-raster,APPLICATION/PostScript");
  EXPECT_EQ(bare.languages.front(), Language::postscript);
  EXPECT_FALSE(job_for(bare).ticket.raster_fallback);
}

TEST(Languages, TheFallbackIsAWholeOutputForTheRaster) {
  const Printer printer = printer_of(
      two_rasters() + listing("color-supported", "true") + listing("output-bin-supported", "face-up"),
      "application/pdf,image/urf");
  const Ticket ticket = job_for(printer, "media=a5").ticket;
  const Output raster = ticket.raster_fallback.value_or(Output{});
  EXPECT_EQ(std::tuple(raster.language, raster.raster_type, raster.color_mode, raster.sheet_back),
            std::tuple(Language::urf, RasterType::sgray_8, ColorMode::monochrome, SheetBack::manual_tumble));
  EXPECT_TRUE(raster.face_up && raster.media.name == "iso_a5_148x210mm");
  EXPECT_FALSE(job_for(printer, "", "format = 'urf'").ticket.raster_fallback);
}

TEST(Tolerance, OddTagsNamesAndUnitsAreRead) {
  const Printer printer = printer_of(
      record(IPP_TAG_RESOLUTION, "Printer-Resolution-Supported", four_bytes(236) + four_bytes(118) + '\4') +
      listing("finishings-supported", "3,staple") + listing("print_quality_supported", "draft") +
      record(IPP_TAG_TEXT, "sides-supported", "One-Sided, Two-Sided-Short-Edge") +
      record(IPP_TAG_NOVALUE, "color-supported") + listing("output-mode-supported", "color") +
      listing("operations-supported", "2,5") + listing("ipp-versions-supported", "1.0,1.1") +
      record(IPP_TAG_RANGE, "pdf-k-octets-supported", four_bytes(0) + four_bytes(2)));
  EXPECT_THAT(printer.resolutions, ElementsAre(Dpi(600, 300)));
  EXPECT_THAT(printer.finishings, ElementsAre(Finishing::staple));
  EXPECT_THAT(printer.qualities, ElementsAre(3));
  EXPECT_THAT(printer.sides, ElementsAre(Sides::one_sided, Sides::short_edge));
  EXPECT_TRUE(printer.color && printer.needs_gray_pages && !printer.ipp.create_job);
  EXPECT_EQ(std::pair(printer.ipp.version, printer.ipp.largest_pdf), std::pair(11, std::uint64_t{2048}));
}

TEST(Tolerance, AMalformedAttributeSpoilsNoOther) {
  const std::string begin = record(IPP_TAG_BEGIN_COLLECTION, "media-col-default");
  std::string deep = begin;
  for (int depth = 0; depth < 3000; ++depth) deep += member("a", record(IPP_TAG_BEGIN_COLLECTION, ""));
  for (const std::string& damage :
       {begin + member("media-type", ""), deep, record(IPP_TAG_END_COLLECTION, ""), member("stray", ""),
        record(IPP_TAG_RANGE, "copies-supported", "x"),
        record(IPP_TAG_TEXTLANG, "printer-make-and-model", "\xff"), record(0x7f, "vendor", "ab")}) {
    const Printer printer = printer_of(listing("media-supported", "na_letter_8.5x11in") + damage +
                                       listing("sides-supported", "two-sided-long-edge"));
    EXPECT_EQ(std::pair(printer.media.size(), printer.sides.size()), std::pair(1UL, 2UL));
  }
  const Printer named_members = printer_of(
      collection("media-size-supported", listing("x-dimension", "21000") + listing("y-dimension", "29700")));
  EXPECT_THAT(named_members.media, ElementsAre(Media{}));
}

TEST(Tolerance, APrinterThatCannotAnswerInFullIsAskedForLess) {
  const std::string whole = answer_of("");
  int questions = 0;
  const std::string reply =
      request_printer_attributes("ipp://printer.example/", [&](const std::string& request) {
        ++questions;
        return request.find("urf-supported") == std::string::npos ? whole.substr(0, 20) : whole;
      });
  EXPECT_EQ(std::pair(reply, questions), std::pair(whole, 3));
  EXPECT_THROW(read_printer_answer(whole.substr(0, whole.size() - 1)), Failure);
}

TEST(Bins, FaceUpIsThatOfTheBinThatTheJobGoesTo) {
  const Printer printer = printer_of(
      listing("output-bin-supported", "top,Side") + listing("output-bin-default", "top") +
      listing("printer-output-tray", "name=a;stackingorder=firstToLast;,name=b;stackingorder=lastToFirst;",
              IPP_TAG_STRING));
  EXPECT_FALSE(job_for(printer).ticket.output.face_up);
  EXPECT_TRUE(job_for(printer, "output-bin=side").ticket.output.face_up);
  EXPECT_TRUE(job_for(printer, "", "[queue.q.printer]\nface_up = true").ticket.output.face_up);
  EXPECT_TRUE(printer_of(listing("output-bin-default", "face-up")).face_up);
}

TEST(StoredAnswer, OneWithoutTheLaterMembersKeepsItsRaster) {
  const Printer printer =
      restore_printer(R"({"version":1,"languages":["urf"],"resolutions":[360],"sheet_back":"rotated"})");
  const Ticket ticket = job_for(printer).ticket;
  EXPECT_EQ(std::pair(ticket.output.resolution, ticket.output.sheet_back),
            std::pair(Dpi(360), SheetBack::rotated));
  EXPECT_EQ(
      sent_for(ticket),
      (JobAttributes{{"media", "iso_a4_210x297mm"}, {"print-color-mode", "color"}, {"sides", "one-sided"}}));
}

RC_GTEST_PROP(DamagedAnswer, MakesATicketOrIsRefused, (std::uint16_t place, char byte)) {
  std::string reply = answer_of(
      two_rasters() + collection("media-col-database", sheet(21000, 29700, 300)) + all_margins("0,300"),
      both_rasters);
  reply[place % reply.size()] = byte;
  try {
    RC_ASSERT(job_for(read_printer_answer(reply).printer).ticket.output.resolution.usable());
    RC_ASSERT(reply_status(anonymous_reply(reply)) == reply_status(reply));
  } catch (const Failure& failure) {
    RC_ASSERT(std::string_view(failure.what()).starts_with("it"));
  }
}

}  // namespace
}  // namespace quire
