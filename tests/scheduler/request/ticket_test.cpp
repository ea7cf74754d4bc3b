#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "conf/settings/settings.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/ticket/printer_jobs.hpp"
#include "core/ticket/stored.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {
namespace {

Resolution resolved(const std::string& keys, const JobAttributes& attributes,
                    const std::optional<Printer>& asked = {}) {
  const Queue queue =
      parse_settings("[overlay.o]\ntext = \"x\"\n[queue.q]\ndevice = \"ipp://printer\"\n" + keys, "q")
          .queues[0];
  return resolve_ticket(queue, queue_printer(queue, asked), {}, attributes);
}

constexpr const char* booklet = "imposition = \"saddle-stitch\"\n";

TEST(Ticket, ABookletTakesAFlipThatThePrinterHas) {
  EXPECT_EQ(resolved(booklet, {}).ticket.layout.sides, Sides::short_edge);
  EXPECT_EQ(resolved(booklet, {}, Printer{.sides = {Sides::one_sided, Sides::long_edge}}).ticket.layout.sides,
            Sides::long_edge);
  const Ticket by_hand = resolved(booklet, {}, Printer{.sides = {Sides::one_sided}}).ticket;
  EXPECT_TRUE(by_hand.manual_duplex && by_hand.layout.sides == Sides::one_sided);
  const Resolution asked_for_one = resolved(booklet, {{"sides", "one-sided"}});
  EXPECT_EQ(asked_for_one.ticket.layout.sides, Sides::short_edge);
  EXPECT_EQ(asked_for_one.unsupported.at(0).objection, Objection::substituted);
}

TEST(Ticket, WhatWouldSpoilThePrintIsRefused) {
  for (const char* option : {"copies=0", "copies=1000", "number-up=2", "page-ranges=5-3", "page-ranges=3,1",
                             "media=huge", "imposition-template=origami", "sides=three",
                             "quire-binding=bottom", "overrides={pages=1 media=a3}"}) {
    EXPECT_NE(resolved(booklet, parse_attributes(option)).refusal(), nullptr) << option;
  }
}

TEST(Ticket, WindowsRoundsItsPaperSizes) {
  const auto resolution = resolved(
      "media = \"letter\"", parse_attributes("media-col={media-size={x-dimension=20999 y-dimension=29699}}"));
  EXPECT_EQ(resolution.ticket.output.media, Media{});
  EXPECT_TRUE(resolution.unsupported.empty());
}

RC_GTEST_PROP(Ticket, NoAttributeTakesAMarkOrBannerAway, (const std::string& noise)) {
  JobAttributes attributes;
  for (const auto& name :
       *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(job_attribute_names()))) {
    attributes[name] = *rc::gen::elementOf(
        std::vector<std::string>{noise, "none", "0", "false", "{job-sheets=none}", "none,none"});
  }
  const Ticket ticket =
      resolved("overlays = [\"o\"]\nstart_banner = \"standard\"\nend_banner = \"minimal\"", attributes)
          .ticket;
  RC_ASSERT(ticket.rules.size() == 3U && ticket.rules[1].overlay->text == "x" &&
            ticket.rules[1].only.pages.empty());
  RC_ASSERT(store_ticket(restore_ticket(store_ticket(ticket))) == store_ticket(ticket));
}

TEST(Ticket, AStoredOneOpensWithoutLaterMembersButNotFromALaterVersion) {
  const Ticket ticket =
      restore_ticket(R"({"version":1,"job":{"id":7,"user":"ada"},"layout":{"imposition":"flat-stitch"}})");
  EXPECT_EQ(ticket.job.id, JobId{7});
  EXPECT_EQ(ticket.layout.imposition, Imposition::flat_stitch);
  EXPECT_EQ(ticket.copies, 1);
  EXPECT_THROW(restore_ticket(R"({"version":2})"), Failure);
}

std::string parts_of(const std::string& keys, const std::string& options, int most_copies) {
  const Printer printer{.finishings = {Finishing::staple}, .most_copies = most_copies};
  std::string text;
  for (const Ticket& part : printer_jobs(resolved(keys, parse_attributes(options), printer).ticket, false)) {
    const int copies = part.part == Part::opening ? 1 : part.copies;
    text += std::string(keyword(part.part)) + std::to_string(copies) + "x" +
            std::to_string(part.output.copies) + (part.output.finishings.empty() ? " " : "* ");
  }
  return text;
}

TEST(PrinterJobs, EachSetIsStapledAndNoBannerIs) {
  EXPECT_EQ(parts_of("start_banner = \"standard\"", "copies=2", 99), "whole2x1 ");
  EXPECT_EQ(parts_of("", "copies=2 finishings=staple", 99), "body1x2* ");
  EXPECT_EQ(parts_of("start_banner = \"standard\"", "copies=2 finishings=4", 1),
            "opening1x1 body1x1* body1x1* ");
}

RC_GTEST_PROP(CleanText, IsAlwaysOneShortLineOfUtf8, (const std::string& bytes)) {
  const std::string clean = clean_text(bytes, 20);
  RC_ASSERT(is_utf8(clean) && clean.size() <= 20U && clean_text(clean) == clean);
  RC_ASSERT(std::none_of(clean.begin(), clean.end(), [](unsigned char c) { return c < ' '; }));
}

TEST(Patterns, MatchWholeTextInAnyCase) {
  EXPECT_TRUE(matches_pattern("*secret*.pdf", "Top SECRET plan.PDF"));
  EXPECT_TRUE(matches_pattern("?\u7530", "\u5c71\u7530"));
  EXPECT_FALSE(matches_pattern("secret", "top secret"));
}

}  // namespace
}  // namespace quire
