#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "banner/banner.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

int any_number(int least, int end) {
  return *rc::gen::resize(100, rc::gen::inRange(least, end));
}

std::string any_words() {
  const std::array pieces{"word ",   "W",           "\u5c71\u7530", "\u0645\u062d\u0645\u062f ",
                          "e\u0301", "unbreakable_"};
  std::string text = "x";
  for (int count = any_number(0, 40); count > 0; --count) text += pieces.at(any_number(0, pieces.size()));
  return clean_text(text);
}

/// Ink may pass a line's box by a little: the tail of a letter, or its outline.
void assert_on_the_page(const Drawing& drawing, Size area) {
  RC_ASSERT(!drawing.figures.empty());
  const Rect page = Rect::of(area).inset(-std::max(area.width, area.height) / 50);
  for (const Figure& figure : drawing.figures) {
    const Rect box = figure.bounds();
    RC_ASSERT(box.x >= page.x && box.y >= page.y && box.right() <= page.right() &&
              box.bottom() <= page.bottom());
  }
}

RC_GTEST_PROP(MarkLayout, NoMarkLeavesThePage, ()) {
  const Typesetter typesetter;
  std::vector<Overlay> overlays(any_number(1, 4));
  std::vector<Mark> marks;
  for (Overlay& overlay : overlays) {
    overlay.position = static_cast<Position>(any_number(0, 9));
    overlay.style.size = any_number(4, 120);
    if (any_number(0, 2) == 0) overlay.background = Color{};
    marks.push_back({&overlay, any_words(), any_number(0, 2) == 0 ? "code" : ""});
  }
  const Size area{static_cast<double>(any_number(60, 3000)), static_cast<double>(any_number(60, 3000))};
  assert_on_the_page(lay_out_marks({typesetter, {}}, marks, area).drawing, area);
}

RC_GTEST_PROP(Banner, FitsAnySheet, ()) {
  const Typesetter typesetter;
  const MarkFacts facts{
      .job = {.user = any_words(), .title = any_words()}, .outcome = Outcome::failed, .message = any_words()};
  const Banner banner{.layout = static_cast<BannerLayout>(any_number(0, 3)),
                      .lines = std::vector<BannerLine>(any_number(1, 30), {.text = "{title}"})};
  const Size area{static_cast<double>(any_number(60, 3000)), static_cast<double>(any_number(60, 3000))};
  assert_on_the_page(draw_banner({typesetter, {}}, banner, BannerRole::end, facts, area), area);
}

TEST(MarkFacts, ValuesAreNeverReadAsPlaceholders) {
  const MarkFacts facts{.job = {.id = JobId{7}, .user = "{title}", .title = "{{x"}, .page = 2};
  EXPECT_EQ(fill_data("{user} {TITLE} {{job}} {job} {page}/{pages}", facts, {}), "{title} {{x {job} 7 2/");
}

TEST(MarkFacts, TheClockFollowsItsZoneAndFormat) {
  const MarkFacts facts{.time = std::chrono::system_clock::from_time_t(1700000000)};
  EXPECT_EQ(fill_data("{date} {time} {zone}", facts, {"%d.%m.%Y", "%H:%M:%S", "Asia/Tokyo"}),
            "15.11.2023 07:13:20 JST");
  EXPECT_EQ(fill_data("{date} {time}", facts, {.time_zone = "UTC"}), "2023-11-14 22:13");
}

TEST(Typesetter, HasFontsForTheMajorScripts) {
  const Typesetter typesetter;
  EXPECT_EQ(
      typesetter.set({"\u00e9 \u0416 \u03a9 \u5c71 \ud55c \u0645 \u05d0 \u0915 \u0e01"}).missing_glyphs(), 0);
}

}  // namespace
}  // namespace quire
