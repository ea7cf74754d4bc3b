#include "banner/banner.hpp"

#include <algorithm>

#include "banner/column.hpp"
#include "core/language/catalogue.hpp"
#include "core/language/messages.hpp"

namespace quire {
namespace {

/// The sizes in this file, and those in an administrator's banner lines, are for A4. They are scaled for
/// other sheets.
constexpr Size reference_area{571, 818};
constexpr double border = 30;

std::string heading_of(BannerRole role, const MarkFacts& facts, const Catalogue& words) {
  if (role == BannerRole::start) return words.translate("START");
  if (role == BannerRole::separator) return words.translate("SEPARATOR");
  if (facts.outcome == Outcome::canceled) return words.translate("END - CANCELLED");
  return facts.outcome == Outcome::failed ? words.translate("END - FAILED") : words.translate("END");
}

std::string outcome_of(const MarkFacts& facts, const Catalogue& words) {
  if (!facts.outcome) return "";
  if (facts.outcome == Outcome::canceled) return words.translate("cancelled");
  return facts.outcome == Outcome::failed ? words.translate("failed") : words.translate("completed");
}

std::vector<Column::Entry> entries_of(const Banner& banner, BannerRole role, const MarkFacts& facts,
                                      const Catalogue& words) {
  const auto filled = [&](std::string_view pattern, bool applies = true) {
    return applies ? fill_text(pattern, facts, banner.clock) : "";
  };
  const bool at_end = role == BannerRole::end;
  return {{words.translate("Job"), filled("{job}")},
          {at_end                      ? words.translate("Ended")
           : role == BannerRole::start ? words.translate("Started")
                                       : words.translate("Time"),
           filled("{date} {time} {zone}")},
          {words.translate("Queue"), filled("{queue}")},
          {words.translate("Printer"), filled("{printer}", facts.job.printer != facts.job.queue)},
          {words.translate("From"), filled("{host}")},
          {words.translate("Name"), facts.job.identity == Identity::verified ? words.translate("verified")
                                                                             : words.translate("claimed")},
          {words.translate("Copies"), filled("{copies}", facts.copies > 1)},
          {words.translate("Cost"),
           facts.outcome.value_or(Outcome::completed) == Outcome::completed ? facts.job.cost : ""},
          {words.translate("Pages"), filled("{pages}", at_end)},
          {words.translate("Outcome"), at_end ? outcome_of(facts, words) : ""},
          {words.translate("Reason"), at_end ? translate_message(facts.message, banner.language) : ""}};
}

void add_built_in(Column& column, const Banner& banner, BannerRole role, const MarkFacts& facts) {
  const Catalogue& words = Catalogue::of(banner.language);
  const auto filled = [&](std::string_view pattern) { return fill_text(pattern, facts, banner.clock); };
  const bool minimal = banner.layout == BannerLayout::minimal;
  if (minimal) {
    column.add_text(heading_of(role, facts, words), {.size = 18}, Align::center);
  } else {
    column.add_bar(heading_of(role, facts, words), 44);
  }
  column.add_space(minimal ? 10 : 70);
  column.add_text(facts.job.user, {"Sans Bold", minimal ? 48.0 : 80.0}, Align::center);
  column.add_space(minimal ? 6 : 20);
  column.add_text(facts.job.title, {.size = minimal ? 16.0 : 24.0}, Align::center);
  column.add_space(minimal ? 6 : 60);
  if (minimal) {
    column.add_text(filled(facts.job.printer == facts.job.queue
                               ? words.translate("Job {job}, {date} {time}")
                               : words.translate("Job {job} at {printer}, {date} {time}")),
                    {.size = 12}, Align::center);
    if (facts.outcome) {
      column.add_text(words.translate("Pages") + filled(": {pages}, ") + outcome_of(facts, words) + ". " +
                          translate_message(facts.message, banner.language),
                      {.size = 12}, Align::center);
    }
    return;
  }
  constexpr double size = 15;
  column.add_rule(1);
  column.add_space(size);
  column.add_entries(entries_of(banner, role, facts, words), size);
  column.add_space(size / 2);
  column.add_rule(1);
}

}  // namespace

Drawing draw_banner(const DrawingResources& resources, const Banner& banner, BannerRole role,
                    const MarkFacts& facts, Size area) {
  double scale = std::min(area.width / reference_area.width, area.height / reference_area.height);
  const Rect room = Rect::of(area).inset(border * scale);
  const double width = room.width / scale;
  Column column(resources, width);
  if (banner.layout != BannerLayout::custom) add_built_in(column, banner, role, facts);
  for (const BannerLine& line : banner.lines) column.add_line(line, facts, banner.clock);
  // A custom layout may not mention the outcome, and a failed job must not look complete.
  if (banner.layout == BannerLayout::custom &&
      facts.outcome.value_or(Outcome::completed) != Outcome::completed) {
    column.add_space(20);
    column.add_bar(heading_of(role, facts, Catalogue::of(banner.language)), 30);
    column.add_text(translate_message(facts.message, banner.language), {.size = 12}, Align::center);
  }
  scale = std::min(scale, room.height / std::max(column.height(), 1.0));
  Drawing drawing;
  drawing.add_drawing(column.drawing(), {scale, 0, 0, scale, room.centre().x - width * scale / 2, room.y});
  return drawing;
}

}  // namespace quire
