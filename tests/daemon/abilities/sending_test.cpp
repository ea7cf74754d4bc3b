#include <gmock/gmock.h>

#include "tests/daemon/abilities/answers.hpp"

namespace quire {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

std::string a4_and_photo() {
  return listing("media-supported", "iso_a4_210x297mm,na_index-4x6_4x6in");
}

TEST(Sending, NothingGoesThatThePrinterDoesNotList) {
  EXPECT_THAT(sent_to(printer_of(""), "print-color-mode=monochrome"), IsEmpty());
  const Printer printer =
      printer_of(listing("media-supported", "iso-a4") + listing("media-source-supported", "tray-1") +
                 listing("media-col-supported", "media-size") + listing("print-quality-supported", "4"));
  EXPECT_EQ(sent_to(printer, "print-quality=3 media-col={media-source=tray-1}"),
            (JobAttributes{{"media", "iso-a4"}, {"print-quality", "normal"}}));
}

TEST(Sending, WhatTheAdministratorNamesGoesAllTheSame) {
  auto sent = sent_to(printer_of(a4_and_photo()), "",
                      "tray = 'tray-2'\nsides = 'two-sided-long-edge'\nfinishings = ['staple']");
  EXPECT_THAT(sent["media-col"], HasSubstr("media-source=tray-2"));
  EXPECT_EQ(sent["sides"] + " " + sent["finishings"], "two-sided-long-edge staple");
}

TEST(Sending, AMediaTypeKeepsItsLetterCaseAndTag) {
  const Printer printer = printer_of(a4_and_photo() + listing("media-type-supported", "stationery") +
                                     listing("", "HPCover,Thick Paper", IPP_TAG_NAME));
  for (const auto& [asked, text, tag] : {std::tuple{"hpcover", "HPCover", IPP_TAG_NAME},
                                         {"Thick_Paper", "Thick Paper", IPP_TAG_NAME},
                                         {"stationery", "stationery", IPP_TAG_KEYWORD}}) {
    const auto request =
        request_for(job_for(printer, std::string("media-col={media-type=") + asked + "}").ticket);
    ipp_attribute_t* type = ippFindAttribute(request.get(), "media-col/media-type", IPP_TAG_ZERO);
    EXPECT_STREQ(ippGetString(type, 0, nullptr), text);
    EXPECT_EQ(ippGetValueTag(type), tag);
  }
}

TEST(Sending, GreyIsSaidInThePrintersWordsOrPutInThePages) {
  const auto gray = [](const std::string& modes) {
    const Ticket ticket =
        job_for(printer_of(listing("color-supported", "1") + modes), "print-color-mode=monochrome").ticket;
    return std::pair(sent_for(ticket), ticket.output.color_in_document);
  };
  EXPECT_EQ(gray(listing("output-mode-supported", "color,monochrome")),
            std::pair(JobAttributes{{"output-mode", "monochrome"}}, false));
  EXPECT_EQ(gray(listing("print-color-mode-supported", "process-monochrome") +
                 listing("output-mode-supported", "monochrome")),
            std::pair(JobAttributes{{"print-color-mode", "process-monochrome"}}, false));
  EXPECT_EQ(gray(listing("print-color-mode-supported", "auto,color")), std::pair(JobAttributes{}, true));
}

TEST(Sending, EachSizeHasItsOwnMarginsAndMeasurements) {
  const Printer printer =
      printer_of(a4_and_photo() + all_margins("0,300,500") + listing("media-source-supported", "main") +
                 collection("media-col-database", sheet(20990, 29700, 500)) +
                 collection("", sheet(10160, 15240, 0)) + collection("", sheet(10160, 15240, 300)));
  const std::string zero =
      " media-top-margin=0 media-bottom-margin=0 media-left-margin=0 media-right-margin=0}";
  EXPECT_EQ(job_for(printer, "media=na_index-4x6_4x6in").ticket.output.margins.top, Length{300});
  const Ticket photo = job_for(printer, "media-col={media-size-name=na_index-4x6_4x6in" + zero).ticket;
  EXPECT_EQ(photo.output.margins, no_margins);
  EXPECT_EQ(sent_for(photo)["media-col"], "{media-size={x-dimension=10160 y-dimension=15240}" + zero);
  const Resolution a4 = job_for(printer, "media-col={media-source=main" + zero);
  EXPECT_EQ(a4.partly_applied.size(), 1U);
  EXPECT_THAT(sent_for(a4.ticket)["media-col"],
              HasSubstr("x-dimension=20990 y-dimension=29700} media-source=main media-top-margin=500"));
}

TEST(Sending, ACustomSizeGoesWithinTheRangeAlone) {
  const std::string sizes =
      listing("media-supported", "iso_a4_210x297mm,custom_min_3x5in,custom_max_8.5x14in");
  EXPECT_EQ(sent_to(printer_of(sizes), "media=120x200mm")["media"], "custom_120x200mm_120x200mm");
  const Printer printer = printer_of(sizes + listing("media-col-supported", "media-size"));
  EXPECT_EQ(sent_to(printer, "media=120x200mm")["media-col"],
            "{media-size={x-dimension=12000 y-dimension=20000}}");
  EXPECT_EQ(sent_to(printer, "media=300x120mm")["media-col"],
            "{media-size={x-dimension=12000 y-dimension=30000}}");
  EXPECT_EQ(job_for(printer, "media=50x200mm").unsupported.size(), 1U);
}

TEST(Sending, OverridesUseTheMembersThatThePrinterLists) {
  const Printer printer = printer_of(a4_and_photo() + listing("media-col-supported", "media-size") +
                                     listing("overrides-supported", "pages,media-col"));
  EXPECT_TRUE(printer.ipp.media_overrides);
  EXPECT_EQ(
      sent_for(job_for(printer).ticket,
               {{{printer.media[0]}, 1}, {{printer.media[1]}, 2}, {{printer.media[0]}, 3}})["overrides"],
      "{pages=2-2 media-col={media-size={x-dimension=10160 y-dimension=15240}}}");
}

TEST(Finishing, OneThatIsLackingLeavesTheOthers) {
  const Resolution job = job_for(printer_of(listing("finishings-supported", "3,20")), "finishings=20,78");
  EXPECT_EQ(sent_for(job.ticket)["finishings"], "staple-top-left");
  EXPECT_THAT(job.partly_applied.at(0).values, testing::ElementsAre(78));
  EXPECT_THAT(job.unsupported, IsEmpty());
}

std::string finishing_of(const std::string& finisher, const std::string& options = "",
                         const std::string& keys = "", const std::string& more = "") {
  const Printer printer = printer_of(listing("finishings-supported", finisher) +
                                     listing("sides-supported", "two-sided-short-edge") + more);
  auto sent = sent_to(printer, options, "imposition = 'saddle-stitch'\n" + keys);
  return sent["finishings"] + (sent.contains("imposition-template") ? " " + sent["imposition-template"] : "");
}

TEST(Finishing, ABookletIsFoldedAndStitchedButNotImposedAgain) {
  const std::string templates = listing("imposition-template-supported", "none,signature");
  EXPECT_EQ(finishing_of("4,8,10,13,93"), "saddle-stitch,fold-half");
  EXPECT_EQ(finishing_of("8,10", "", "", templates), "saddle-stitch,fold none");
  EXPECT_EQ(finishing_of("13", "", "", templates), "booklet-maker none");
  EXPECT_EQ(finishing_of("13"), "");
  EXPECT_EQ(finishing_of("8,13", "finishings=booklet-maker"), "saddle-stitch");
}

TEST(Finishing, ABookletIsLeftAloneIfAnyoneSaysSoOrItHasSeveralSignatures) {
  EXPECT_EQ(finishing_of("8,93", "finishings=3"), "");
  EXPECT_EQ(finishing_of("8,93", "finishings=fold-half"), "fold-half");
  EXPECT_EQ(finishing_of("8,93", "", "finishings = []"), "");
  EXPECT_EQ(finishing_of("8,93", "", "signature_sheets = 2"), "");
  EXPECT_EQ(finishing_of("8,93", "imposition-template=flat-stitch"), "");
}

}  // namespace
}  // namespace quire
