#include "filters/optimize/content/rewrite.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "filters/optimize/content/line_position.hpp"

namespace quire {
namespace {

class TestResources : public ContentResources {
 public:
  const FontFacts* font(const std::string& name) override {
    return &fonts_.try_emplace(name, FontFacts{.identity = name, .other_glyphs = {1, 1, {0, 0, 1, 1}}})
                .first->second;
  }
  std::optional<ExtGStateFacts> ext_g_state(const std::string& /*name*/) override {
    return ExtGStateFacts{{{Slot::fill_alpha, ".5", 1}}};
  }
  std::optional<XObjectFacts> x_object(const std::string& /*name*/) override {
    return XObjectFacts{XObjectFacts::Kind::opaque_image};
  }

 private:
  std::map<std::string, FontFacts> fonts_;
};

const Surroundings on_a_page{slots::all, 1, {0, 0, 600, 800}};

const Surroundings anywhere{bit(Slot::soft_mask)};

/// On one line.
std::string rewritten(const std::string& content, const Surroundings& where = on_a_page,
                      const RewriteOptions& options = {}) {
  TestResources resources;
  std::string text = rewrite_content(content, resources, where, options).content.value_or(content + '\n');
  std::ranges::replace(text, '\n', ' ');
  return text.substr(0, text.size() - 1);
}

TEST(Rewrite, DropsSettingsThatAreInForceOrUnused) {
  EXPECT_EQ(rewritten("3 w 2 w 0 0 m 9 9 l S 2.0 w 1 g 0 0 m 9 8 l S"), "2 w 0 0 m 9 9 l S 0 0 m 9 8 l S");
}

TEST(Rewrite, CarriesSettingsOverSavesAndTextObjects) {
  EXPECT_EQ(rewritten("q 1 g BT /A 9 Tf (a) Tj ET Q q 1 g BT /A 9 Tf 1 0 0 1 9 0 Tm (b) Tj ET Q"),
            "1 g /A 9 Tf BT (a) Tj 1 0 0 1 9 0 Tm (b) Tj ET");
}

TEST(Rewrite, DropsARepeatedClipOnlyUnderTheSameMatrix) {
  EXPECT_EQ(rewritten("0 0 9 9 re W n 0 0 9 9 re W n 0 0 5 5 re f"), "0 0 9 9 re W n 0 0 5 5 re f");
  EXPECT_EQ(rewritten("0 0 9 9 re W n 2 2 9 9 re W n 0 0 9 9 re W n 0 0 5 5 re f"),
            "0 0 9 9 re W n 2 2 9 9 re W n 0 0 5 5 re f");
  const std::string moved = "0 0 9 9 re W n 1 0 0 1 2 2 cm 0 0 9 9 re W n 0 0 5 5 re f";
  EXPECT_EQ(rewritten(moved), moved);
}

TEST(Rewrite, DropsARepeatOnlyIfItCannotShow) {
  const std::string image = "9 0 0 9 50 50 cm /I Do";
  EXPECT_EQ(rewritten(image + " /I Do"), image);
  EXPECT_EQ(rewritten("/Half gs " + image + " /I Do"), "/Half gs " + image + " /I Do");
  EXPECT_EQ(rewritten("0 0 5 5 re f 0 0 5 5 re f"), "0 0 5 5 re f 0 0 5 5 re f");
}

TEST(Rewrite, GroupsObjectsThatAreApart) {
  EXPECT_EQ(rewritten("1 g 0 0 5 5 re f 0 g 20 0 5 5 re f 1 g 40 0 5 5 re f"),
            "1 g 0 0 5 5 re f 40 0 5 5 re f 0 g 20 0 5 5 re f");
}

TEST(Rewrite, GroupsTheLinesOfOneTextObjectByFont) {
  std::string content = "BT 30 TL 9 500 Td ";
  for (int line = 0; line < 8; ++line) content += line % 2 == 0 ? "/A 9 Tf (a) Tj T* " : "/B 9 Tf (b) Tj T* ";
  EXPECT_EQ(count_commands(rewritten(content + "ET")).font_switches(), 2);
}

TEST(Rewrite, KeepsOrderWhereObjectsTouchOrTheScaleIsUnknown) {
  const std::string close = rewritten("1 g 0 0 5 5 re f 0 g 6 0 5 5 re f 1 g 12 0 5 5 re f");
  EXPECT_LT(close.find("6 0 5"), close.find("12 0 5"));
  const std::string unknown = rewritten("1 g 0 0 5 5 re f 0 g 20 0 5 5 re f 1 g 40 0 5 5 re f", anywhere);
  EXPECT_LT(unknown.find("20 0 5"), unknown.find("40 0 5"));
}

TEST(Rewrite, PutsTheCostliestAttributeOutermost) {
  std::string content;
  for (int index = 0; index < 12; ++index) {
    content += std::to_string(index % 2) + " g BT /F" + std::to_string(index % 3) + " 9 Tf 0 " +
               std::to_string(index * 30) + " Td (a) Tj ET ";
  }
  const auto switches = [&](double font_cost) {
    const SwitchCosts costs{.overrides = {{DrawingAttribute::font, font_cost}}};
    return count_commands(rewritten(content, on_a_page, {cost_table(Language::pdf, costs)})).font_switches();
  };
  EXPECT_EQ(switches(100), 3);
  EXPECT_GT(switches(1), 3);
}

TEST(Rewrite, AssumesNothingOfACallersStateOrAfterAnUnknownCommand) {
  EXPECT_EQ(rewritten("1 w 0 0 m 9 9 l S"), "0 0 m 9 9 l S");
  EXPECT_EQ(rewritten("1 w 0 0 m 9 9 l S", anywhere), "1 w 0 0 m 9 9 l S");
  EXPECT_EQ(rewritten("2 w novel 2 w 0 0 m 9 9 l S"), "2 w novel 2 w 0 0 m 9 9 l S");
}

TEST(Rewrite, LeavesContentAloneThatMayBeSoftMasked) {
  EXPECT_EQ(rewritten("2 w 2 w", {}), "2 w 2 w");
}

TEST(Rewrite, LeavesUnclearContentAlone) {
  for (const std::string ending : {"Q", "(open", "1.2.3 w", "BT", "0 0 m", "1 2", "BI /W 1 ID a EI b EI"})
    EXPECT_EQ(rewritten("2 w 2 w " + ending), "2 w 2 w " + ending);
}

TEST(Rewrite, FindsTheEndOfAnInlineImageInAscii85) {
  const std::string image = "BI /W 1 /F [/A85 /LZW] ID aEI bEI(c~> EI";
  EXPECT_EQ(rewritten("2 w " + image), image);
}

TEST(Rewrite, NeverThrowsOrAddsCommands) {
  const std::vector<std::string> pieces{"q",
                                        "q",
                                        "Q",
                                        "1 g",
                                        "0 g",
                                        "2 w",
                                        "/Half gs",
                                        "novel",
                                        "/A ri",
                                        "/I Do",
                                        "/DeviceGray cs",
                                        ".5 sc",
                                        "2 0 0 2 0 0 cm",
                                        "0 0 9 9 re W n",
                                        "0 0 5 5 re B",
                                        "90 0 5 5 re f",
                                        "/A 9 Tf",
                                        "7 Tr",
                                        "BT 0 -9 TD (a) Tj 1 g (b) ' ET",
                                        "/Span BMC"};
  EXPECT_TRUE(rc::check([&](bool in_form) {
    std::string content = "q q q ";
    for (const auto& piece : *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces)))
      content += piece + ' ';
    const std::string result = rewritten(content, in_form ? anywhere : on_a_page);
    RC_ASSERT(count_commands(result).commands <= count_commands(content).commands);
  }));
}

TEST(LinePosition, SumsMovesOnlyWhereRoundingCannotDiffer) {
  const auto after_three = [](std::string_view step) {
    LinePosition line({1, 0, 0, 1, 325.54688, 7}, "Tm", "325.54688", "7");
    for (int count = 0; count < 3; ++count) line.move(step, "0");
    return line.approach();
  };
  EXPECT_EQ(after_three("8"), "Tm\n24 0 Td");
  EXPECT_EQ(after_three("7.9979858"), "Tm\n23.9939574 0 Td");
  EXPECT_EQ(after_three("7.1"), std::nullopt);
}

}  // namespace
}  // namespace quire
