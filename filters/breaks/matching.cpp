#include "filters/breaks/matching.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {
namespace {

bool is_picked(PagePick pick, const JobPage& page) {
  if (pick == PagePick::first) return page.first;
  if (pick == PagePick::last) return page.last;
  return (page.number % 2 == 1) == (pick == PagePick::odd);
}

bool number_matches(const Conditions& only, const JobPage& page) {
  if (only.pages.empty() && only.picks.empty()) return true;
  return (!only.pages.empty() && selects(only.pages, page.number)) ||
         std::any_of(only.picks.begin(), only.picks.end(),
                     [&](PagePick pick) { return is_picked(pick, page); });
}

bool has_page_conditions(const Conditions& only) {
  return !only.media.empty() || only.orientation || !only.pages.empty() || !only.picks.empty();
}

}  // namespace

bool closing_needs_last_page(const Ticket& ticket) {
  return ticket.progress.outcome == Outcome::completed &&
         std::any_of(ticket.rules.begin(), ticket.rules.end(), [](const BreakRule& rule) {
           return rule.at == Command::job_end && has_page_conditions(rule.only);
         });
}

bool conditions_hold(const Conditions& only, const JobFacts& job, const JobPage* page) {
  const auto is_user = [&](const std::string& pattern) { return matches_pattern(pattern, job.user); };
  if (!only.users.empty() && std::none_of(only.users.begin(), only.users.end(), is_user)) return false;
  if (!only.title.empty() && !matches_pattern(only.title, job.title)) return false;
  if (page == nullptr) return !has_page_conditions(only);
  const Size size = page->page.size;
  const auto is_size = [&](const Media& media) { return media.matches(size); };
  if (!only.media.empty() && std::none_of(only.media.begin(), only.media.end(), is_size)) return false;
  if (only.orientation && size.landscape() != (only.orientation == Shape::landscape)) return false;
  return number_matches(only, *page);
}

}  // namespace quire
