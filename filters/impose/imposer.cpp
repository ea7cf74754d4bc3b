#include "filters/impose/imposer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/failure.hpp"

namespace quire {

Imposer::Imposer(const Ticket& ticket, int copies, const DrawingResources& resources, Emit emit,
                 MakeSeparator separator)
    : ticket_(ticket),
      sets_(ticket.collate ? copies : 1),
      repeats_(ticket.collate ? 1 : copies),
      builder_(resources, ticket.output.margins),
      emit_(std::move(emit)),
      separator_(std::move(separator)) {}

void Imposer::add(MarkedPage page) {
  const Layout& layout = ticket_.layout;
  if (layout.page_set == PageSet::all) return gather(std::move(page));
  const int side = pages_offered_++ / layout.number_up;
  const bool odd = side % 2 == 0;
  // The even sides of a one-sided job go on the backs of the odd ones, so there have to be as many.
  padding_.reset();
  if (odd && layout.page_set == PageSet::even && (!layout.two_sided() || side == 0))
    padding_ = MarkedPage{blank_page(page.page.size), page.paper};
  if (odd == (layout.page_set == PageSet::odd)) gather(std::move(page));
}

void Imposer::gather(MarkedPage page) {
  const Layout& layout = ticket_.layout;
  const bool loose = layout.imposition == Imposition::none;
  if (!loose) page.paper = {ticket_.output.media, ticket_.output.tray};
  if (open_ && open_->paper != page.paper) close_open();
  if (!grid_ || layout.number_up == 1) grid_ = grid_for(layout, page.wants_landscape());
  if (!open_) open_ = Gathering{layout, *grid_, page.paper, {}, backs_need_turning(layout, *grid_)};
  open_->pages.push_back(std::move(page));
  if (!loose) return;
  const int held = static_cast<int>(open_->pages.size());
  if (held == layout.number_up * (layout.two_sided() ? 2 : 1)) {
    close_open();
  } else if (held == layout.number_up && !layout.reverse && repeats_ == 1) {
    // The front need not wait for the back's pages to arrive.
    begin_first_set();
    emit_(plan_side(std::make_shared<const Gathering>(*open_), plan_sheet(layout, open_->grid, held, 0),
                    false));
    front_sent_ = true;
  }
}

std::vector<Gathering> Imposer::own_sheets(std::vector<MarkedPage> pages) const {
  const Layout layout{.sides = ticket_.layout.sides};
  std::vector<Gathering> sheets;
  for (MarkedPage& page : pages) {
    if (sheets.empty() || sheets.back().pages.size() == (layout.two_sided() ? 2 : 1)) {
      const Grid grid = grid_for(layout, page.wants_landscape());
      // The duplex edge of an imposed job was chosen to suit its fold, so the backs of these pages may need
      // turning.
      const bool turn = ticket_.layout.imposition != Imposition::none &&
                        grid.landscape != (layout.sides == Sides::short_edge);
      sheets.push_back({layout, grid, page.paper, {}, turn});
    }
    sheets.back().pages.push_back(std::move(page));
  }
  return sheets;
}

void Imposer::insert(std::vector<MarkedPage> pages) {
  if (ticket_.layout.imposition != Imposition::none) {
    for (MarkedPage& page : pages) add(std::move(page));
    return;
  }
  close_open();
  for (Gathering& sheet : own_sheets(std::move(pages))) close(std::move(sheet));
}

void Imposer::send_apart(std::vector<MarkedPage> pages) {
  auto sheets = own_sheets(std::move(pages));
  if (ticket_.layout.reverse) std::reverse(sheets.begin(), sheets.end());
  for (const Gathering& sheet : sheets) send(sheet, 1, false);
}

void Imposer::end_document() {
  close_open();
  grid_.reset();
}

void Imposer::end_record() {
  if (!open_ || !ticket_.layout.two_sided()) return;
  if (ticket_.layout.imposition != Imposition::cut_and_stack) return close_open();
  if (open_->pages.size() % 2 == 1) open_->pages.push_back({blank_page(open_->pages.back().page.size)});
}

void Imposer::close_open() {
  if (open_) close(*std::exchange(open_, std::nullopt));
}

void Imposer::close(Gathering section) {
  sides_in_set_ += sheet_count(section.layout, static_cast<int>(section.pages.size())) *
                   (section.layout.two_sided() ? 2 : 1);
  if (sides_in_set_ * sets_ * repeats_ > ticket_.limits.impressions) {
    throw Failure(reason::unprintable,
                  fmt::format("With its copies, the job has more than the limit of {} sides.",
                              ticket_.limits.impressions));
  }
  if (!ticket_.layout.reverse) {
    begin_first_set();
    send(section, repeats_, true, std::exchange(front_sent_, false));
  }
  if (ticket_.layout.reverse || sets_ > 1) kept_.push_back(std::move(section));
}

PlannedSide Imposer::plan_side(const std::shared_ptr<const Gathering>& section, const PlannedSheet& sheet,
                               bool back) {
  PlannedSide side{section->paper, back, true};
  for (const auto& cell : back ? sheet.back : sheet.front) {
    side.blank = side.blank && !cell;
    side.pages += cell && section->pages[*cell].from_document ? 1 : 0;
  }
  side.build = [this, section, sheet, back] { return builder_.build(*section, sheet, back); };
  return side;
}

void Imposer::send(const Gathering& section, int times, bool first_copy, bool skip_front) {
  const auto shared = std::make_shared<const Gathering>(section);
  const int pages = static_cast<int>(section.pages.size());
  for (int index = 0; index < sheet_count(section.layout, pages); ++index) {
    const PlannedSheet sheet = plan_sheet(section.layout, section.grid, pages, index);
    std::vector<PlannedSide> sides;
    if (!skip_front) sides.push_back(plan_side(shared, sheet, false));
    if (section.layout.two_sided()) sides.push_back(plan_side(shared, sheet, true));
    for (PlannedSide& side : sides) {
      // Copies of one side share what is drawn on it, so that a writer stores that once.
      if (times > 1) side.build = [built = side.build()] { return built; };
    }
    for (int time = 0; time < times; ++time) {
      for (PlannedSide side : sides) {
        if (!first_copy || time > 0) side.pages = 0;
        emit_(std::move(side));
      }
    }
  }
}

void Imposer::send_separator(bool at_start, int copy) {
  const Separators kind = ticket_.separators;
  const bool due = kind == Separators::both || kind == (at_start ? Separators::start : Separators::end) ||
                   (kind == Separators::slip && at_start && copy > 0);
  if (due) send_apart({separator_()});
}

void Imposer::begin_first_set() {
  if (!std::exchange(begun_, true)) send_separator(true, 0);
}

void Imposer::finish() {
  if (padding_) gather(*std::exchange(padding_, std::nullopt));
  close_open();
  if (ticket_.layout.reverse) std::reverse(kept_.begin(), kept_.end());
  for (int copy = 0; copy < sets_; ++copy) {
    if (copy > 0 || !begun_) {
      send_separator(true, copy);
      for (const Gathering& section : kept_) send(section, repeats_, copy == 0);
    }
    send_separator(false, copy);
  }
}

void Imposer::salvage() {
  if (ticket_.layout.imposition == Imposition::none && !ticket_.layout.reverse) close_open();
}

}  // namespace quire
