#include "banner/banner.hpp"

#include <algorithm>

#include "banner/column.hpp"

namespace quire {
namespace {

/// The sizes in this file, and those in an administrator's banner lines, are for A4. They are scaled for
/// other sheets.
constexpr Size reference_area{571, 818};
constexpr double border = 30;

std::string heading_of(BannerRole role, const MarkFacts& facts) {
  if (role == BannerRole::start) return "START";
  if (role == BannerRole::separator) return "SEPARATOR";
  if (facts.outcome == Outcome::canceled) return "END - CANCELLED";
  return facts.outcome == Outcome::failed ? "END - FAILED" : "END";
}

void add_built_in(Column& column, const Banner& banner, BannerRole role, const MarkFacts& facts) {
  const auto filled = [&](std::string_view pattern) { return fill_text(pattern, facts, banner.clock); };
  const bool minimal = banner.layout == BannerLayout::minimal;
  if (minimal) {
    column.add_text(heading_of(role, facts), {.size = 18}, Align::center);
  } else {
    column.add_bar(heading_of(role, facts), 44);
  }
  column.add_space(minimal ? 10 : 70);
  column.add_text(facts.job.user, {"Sans Bold", minimal ? 48.0 : 80.0}, Align::center);
  column.add_space(minimal ? 6 : 20);
  column.add_text(facts.job.title, {.size = minimal ? 16.0 : 24.0}, Align::center);
  column.add_space(minimal ? 6 : 60);
  if (minimal) {
    column.add_text(filled(facts.job.printer == facts.job.queue ? "Job {job}, {date} {time}"
                                                                : "Job {job} at {printer}, {date} {time}"),
                    {.size = 12}, Align::center);
    if (facts.outcome)
      column.add_text(filled("Pages: {pages}, {outcome}. ") + facts.message, {.size = 12}, Align::center);
    return;
  }
  constexpr double size = 15;
  column.add_rule(1);
  column.add_space(size);
  column.add_entry("Job", filled("{job}"), size);
  column.add_entry(role == BannerRole::end     ? "Ended"
                   : role == BannerRole::start ? "Started"
                                               : "Time",
                   filled("{date} {time} {zone}"), size);
  column.add_entry("Queue", filled("{queue}"), size);
  if (facts.job.printer != facts.job.queue) column.add_entry("Printer", filled("{printer}"), size);
  column.add_entry("From", filled("{host}"), size);
  column.add_entry("Name", filled("{identity}"), size);
  if (facts.copies > 1) column.add_entry("Copies", filled("{copies}"), size);
  if (facts.outcome.value_or(Outcome::completed) == Outcome::completed)
    column.add_entry("Cost", facts.job.cost, size);
  if (role == BannerRole::end) {
    column.add_entry("Pages", filled("{pages}"), size);
    column.add_entry("Outcome", filled("{outcome}"), size);
    column.add_entry("Reason", facts.message, size);
  }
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
    column.add_bar(heading_of(role, facts), 30);
    column.add_text(facts.message, {.size = 12}, Align::center);
  }
  scale = std::min(scale, room.height / std::max(column.height(), 1.0));
  Drawing drawing;
  drawing.add_drawing(column.drawing(), {scale, 0, 0, scale, room.centre().x - width * scale / 2, room.y});
  return drawing;
}

}  // namespace quire
