#include "core/ticket/printer_jobs.hpp"

#include <algorithm>

namespace quire {
namespace {

bool has_own_paper(const BreakRule* rule, const Output& body) {
  if (rule == nullptr || !rule->banner) return false;
  return rule->banner->media.value_or(body.media) != body.media ||
         (!rule->banner->tray.empty() && rule->banner->tray != body.tray);
}

Ticket banner_part(Ticket ticket, Part part, const BreakRule& rule) {
  ticket.part = part;
  ticket.output.finishings.clear();
  ticket.optimize = false;
  if (rule.banner) {
    ticket.output.media = rule.banner->media.value_or(ticket.output.media);
    if (!rule.banner->tray.empty()) ticket.output.tray = rule.banner->tray;
  }
  return ticket;
}

}  // namespace

const BreakRule* sheet_rule_at(const Ticket& ticket, Command command) {
  const auto found = std::find_if(ticket.rules.begin(), ticket.rules.end(), [&](const BreakRule& rule) {
    return rule.at == command && rule.insert != Insert::overlay;
  });
  return found == ticket.rules.end() ? nullptr : &*found;
}

std::vector<Ticket> printer_jobs(Ticket ticket, bool raster_input) {
  if (raster_input) ticket.copies = 1;
  if (ticket.manual_duplex) {
    // Banners and copies stay in the one pile, so that it is turned only once.
    std::vector<Ticket> passes(2, ticket);
    passes[0].pass = Pass::fronts;
    passes[1].pass = Pass::backs;
    return passes;
  }
  const BreakRule* opening = sheet_rule_at(ticket, Command::job_start);
  const BreakRule* closing = sheet_rule_at(ticket, Command::job_end);
  const bool finished = !ticket.output.finishings.empty();
  const bool finished_sets = finished && ticket.copies > 1 && ticket.collate;
  const bool own_paper = has_own_paper(opening, ticket.output) || has_own_paper(closing, ticket.output);
  const bool finished_with_banner = finished && (opening != nullptr || closing != nullptr);
  const bool in_parts = finished_sets || finished_with_banner || (own_paper && !ticket.media_by_page);
  if (!in_parts) return {ticket};

  ticket.progress.copies = ticket.copies;
  std::vector<Ticket> parts;
  if (opening != nullptr) parts.push_back(banner_part(ticket, Part::opening, *opening));
  Ticket body = ticket;
  body.part = Part::body;
  int bodies = 1;
  if (finished_sets) {
    body.copies = 1;
    body.separators = Separators::none;  // They would be stapled into the set.
    (ticket.copies <= ticket.printer_copies_limit ? body.output.copies : bodies) = ticket.copies;
  }
  parts.insert(parts.end(), bodies, body);
  if (closing != nullptr) parts.push_back(banner_part(ticket, Part::closing, *closing));
  if (sends_in_reverse(ticket)) std::reverse(parts.begin(), parts.end());
  return parts;
}

}  // namespace quire
