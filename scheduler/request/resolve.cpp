#include "scheduler/request/resolve.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "scheduler/request/draft.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

std::vector<AttributeHandler> all_handlers() {
  auto handlers = layout_attributes();
  const auto more = output_attributes();
  handlers.insert(handlers.end(), more.begin(), more.end());
  return handlers;
}

Ticket preset_ticket(const Queue& queue, const Printer& printer, const JobFacts& job) {
  Ticket ticket{job, preset_output(queue, printer), queue.layout};
  ticket.job.user = clean_text(job.user);
  ticket.job.title = clean_text(job.title);
  ticket.job.host = clean_text(job.host);
  ticket.job.queue = queue.name;
  ticket.job.printer = queue.printing_queue();
  ticket.separators = queue.separators;
  ticket.separator = queue.standard_banner;
  const Language language = ticket.output.language;
  ticket.printer_copies_limit = language == Language::pdf && queue.ppd.empty() ? printer.most_copies : 1;
  // PDF has no word for a tray, and an IPP printer goes by the job's "media".
  ticket.media_by_page = language != Language::pdf && !queue.device.speaks_ipp() && queue.ppd.empty();
  ticket.ipp = printer.ipp;
  ticket.text_encoding = queue.text_encoding;
  ticket.merge = queue.merge;
  ticket.optimize = queue.optimize && !is_raster(language);
  ticket.switch_costs = queue.switch_costs;
  ticket.ppd = queue.ppd;
  ticket.limits = queue.limits;
  return ticket;
}

/// The flip that needs no turning of the backs where pages are portrait, or failing that, one the printer
/// has.
Sides default_sides(const Layout& layout, const Printer& printer) {
  if (layout.imposition == Imposition::none) {
    return contains(printer.sides, Sides::one_sided) || printer.sides.empty() ? Sides::one_sided
                                                                              : printer.sides.front();
  }
  const bool square_grid = layout.number_up == 4 || layout.number_up == 9 || layout.number_up == 16;
  const Sides natural = square_grid ? Sides::long_edge : Sides::short_edge;
  const Sides other = square_grid ? Sides::short_edge : Sides::long_edge;
  return contains(printer.sides, natural) ? natural
         : contains(printer.sides, other) ? other
                                          : Sides::one_sided;
}

/// Banners come outermost, and the queue's overlays last so that they lie on top.
std::vector<BreakRule> rules_of(const Draft& draft) {
  const Queue& queue = draft.queue;
  std::vector<BreakRule> rules;
  if (draft.start_banner) {
    rules.push_back({.at = Command::job_start,
                     .insert = Insert::banner,
                     .banner = queue.start_banner.value_or(queue.standard_banner)});
  }
  rules.insert(rules.end(), queue.breaks.begin(), queue.breaks.end());
  for (const auto& overlay : queue.overlays) {
    rules.push_back({.at = Command::page_end, .insert = Insert::overlay, .overlay = overlay});
  }
  if (draft.end_banner) {
    rules.push_back({.at = Command::job_end,
                     .when = Moment::after,
                     .insert = Insert::banner,
                     .banner = queue.end_banner.value_or(queue.standard_banner)});
  }
  return rules;
}

}  // namespace

const Unsupported* Resolution::refusal() const {
  const auto found = std::find_if(unsupported.begin(), unsupported.end(), [](const Unsupported& each) {
    return each.objection == Objection::refused;
  });
  return found == unsupported.end() ? nullptr : &*found;
}

std::vector<Unsupported> Resolution::objections() const {
  auto all = unsupported;
  all.insert(all.end(), partly_applied.begin(), partly_applied.end());
  return all;
}

std::vector<std::string> job_attribute_names() {
  std::vector<std::string> names;
  for (const auto& handler : all_handlers()) names.emplace_back(handler.name);
  return names;
}

Resolution resolve_ticket(const Queue& queue, const Printer& printer, const JobFacts& job,
                          const JobAttributes& attributes) {
  Draft draft{queue,
              printer,
              preset_ticket(queue, printer, job),
              queue.sides,
              queue.start_banner.has_value(),
              queue.end_banner.has_value()};
  std::vector<Unsupported> unsupported;
  std::vector<Unsupported> partly_applied;
  const JobAttributes all = queue.defaults.empty() ? attributes : with_set(queue.defaults, attributes);
  for (const auto& handler : all_handlers()) {
    const auto given = all.find(std::string(handler.name));
    if (given == all.end()) continue;
    // A default that does not suit the job is passed over, since the client has not asked for it.
    const auto complaint = handler.apply(draft, ascii_lower(trim(given->second)));
    if (complaint && attributes.contains(given->first)) {
      (complaint->partly ? partly_applied : unsupported)
          .push_back(
              {given->first, complaint->objection,
               fmt::format("{}={} {}.", given->first, clean_text(given->second, 80), complaint->because),
               complaint->values});
    }
  }
  const auto known = job_attribute_names();
  for (const auto& [name, value] : attributes) {
    if (contains(known, name)) continue;
    const auto nearest = nearest_word(name, known);
    unsupported.push_back({name, Objection::unknown,
                           fmt::format("There is no job attribute \"{}\".{}", clean_text(name, 80),
                                       nearest ? " Did you mean \"" + *nearest + "\"?" : "")});
  }

  Ticket& ticket = draft.ticket;
  if (ticket.layout.imposition == Imposition::cut_and_stack)
    ticket.layout.number_up = std::max(ticket.layout.number_up, 2);
  ticket.layout.sides = draft.sides.value_or(default_sides(ticket.layout, printer));
  plan_manual_duplex(queue, printer, ticket, unsupported);
  settle_output(draft);
  ticket.rules = rules_of(draft);
  return {std::move(ticket), std::move(unsupported), std::move(partly_applied)};
}

}  // namespace quire
