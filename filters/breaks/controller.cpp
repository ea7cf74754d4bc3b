#include "filters/breaks/controller.hpp"

#include <algorithm>

#include "filters/breaks/matching.hpp"

namespace quire {

BreakController::BreakController(const Ticket& ticket, const JobPages* pages,
                                 const DrawingResources& resources, Waiter& waiter, Imposer::Emit emit)
    : ticket_(ticket),
      pages_(pages),
      data_(ticket, resources, waiter),
      imposer_(ticket, pages != nullptr ? pages->copies() : 1, resources, std::move(emit), [this] {
        return data_.banner_page(ticket_.separator, BannerRole::separator, facts_now(),
                                 {ticket_.output.media, ticket_.output.tray});
      }) {}

MarkFacts BreakController::facts_now() const {
  MarkFacts facts{ticket_.job, std::chrono::system_clock::now()};
  facts.copies =
      ticket_.part != Part::whole || pages_ == nullptr ? ticket_.progress.copies : pages_->copies();
  if (pages_ != nullptr && needs_all_pages(ticket_)) facts.pages = pages_->selected();
  return facts;
}

void BreakController::insert_at_job(Command command, const JobPage* page, const MarkFacts& facts) {
  const bool failed = facts.outcome.value_or(Outcome::completed) != Outcome::completed;
  for (const Moment moment : {Moment::before, Moment::after}) {
    for (const BreakRule& rule : ticket_.rules) {
      if (rule.at != command || rule.when != moment || rule.insert == Insert::overlay) continue;
      if ((failed && rule.insert != Insert::banner) || !conditions_hold(rule.only, ticket_.job, page))
        continue;
      imposer_.send_apart(data_.pages_of(rule, facts, {ticket_.output.media, ticket_.output.tray}));
    }
  }
}

void BreakController::start_job(const JobPage& first) {
  data_.check_files();
  if (ticket_.part != Part::body) insert_at_job(Command::job_start, &first, facts_now());
}

void BreakController::end_job(const Progress& progress) {
  if (ticket_.part == Part::body) return;
  MarkFacts facts = facts_now();
  facts.pages = progress.pages;
  facts.sheets = progress.sheets;
  facts.outcome = progress.outcome;
  if (progress.outcome == Outcome::failed) facts.message = progress.message;
  insert_at_job(Command::job_end, last_ ? &*last_ : nullptr, facts);
}

bool BreakController::fires_on_page(std::size_t index, const JobPage& page) const {
  const BreakRule& rule = ticket_.rules[index];
  const auto& operators = page.page.operator_breaks;
  const bool overlay = rule.insert == Insert::overlay;
  const bool reached = rule.at == Command::job_start ? overlay && page.first
                       : rule.at == Command::job_end
                           ? overlay && page.last
                           : rule.at != Command::postscript_operator ||
                                 std::count(operators.begin(), operators.end(), index) > 0;
  return reached && conditions_hold(rule.only, ticket_.job, &page);
}

MarkedPage BreakController::with_paper(const JobPage& page) const {
  const Output& output = ticket_.output;
  MarkedPage marked{.page = page.page,
                    .paper = {output.media, output.tray},
                    .orientation = ticket_.layout.orientation,
                    .from_document = true};
  const auto loaded = loaded_media(output, page.page.size);
  if (loaded && *loaded != output.media && ticket_.layout.number_up == 1 && !page.page.scale_to_fit)
    marked.paper = {*loaded, ""};
  for (const PageOverride& entry : ticket_.overrides) {
    if (!selects(entry.pages, page.number_in_document) || !selects(entry.documents, page.document)) continue;
    marked.paper.media = entry.media.value_or(marked.paper.media);
    if (!entry.tray.empty()) marked.paper.tray = entry.tray;
    marked.orientation = entry.orientation.value_or(marked.orientation);
  }
  return marked;
}

void BreakController::take_page(JobPage page) {
  if (last_ && last_->document != page.document && !ticket_.join_documents) imposer_.end_document();
  if (last_ && last_->page.record != page.page.record) imposer_.end_record();
  MarkedPage marked = with_paper(page);
  const Paper paper = marked.paper;
  MarkFacts on_sheets = facts_now();
  on_sheets.page = page.number;
  MarkFacts on_page = on_sheets;
  on_page.time = started_;
  // In "{page} of {pages}", the total is that of the whole document, even if only a range of it prints.
  if (on_page.pages) on_page.pages = pages_->read();

  std::vector<const BreakRule*> afterwards;
  for (std::size_t index = 0; index < ticket_.rules.size(); ++index) {
    const BreakRule& rule = ticket_.rules[index];
    if (!fires_on_page(index, page)) continue;
    if (rule.overlay) {
      Mark mark = fill_mark(*rule.overlay, on_page);
      const auto same = [&](const Mark& other) {
        return !other.overlay->name.empty() && other.overlay->name == mark.overlay->name;
      };
      if (std::none_of(marked.marks.begin(), marked.marks.end(), same))
        marked.marks.push_back(std::move(mark));
    } else if (const Page* fragment = data_.fragment_of(rule)) {
      marked.fragments.push_back(*fragment);
    } else if (rule.when == Moment::before) {
      imposer_.insert(data_.pages_of(rule, on_sheets, paper));
    } else {
      afterwards.push_back(&rule);
    }
  }
  imposer_.add(std::move(marked));
  for (const BreakRule* rule : afterwards) imposer_.insert(data_.pages_of(*rule, on_sheets, paper));
  last_ = std::move(page);
}

}  // namespace quire
