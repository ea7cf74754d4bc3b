#include "filters/impose/side_sequence.hpp"

#include <algorithm>
#include "core/ticket/report.hpp"

namespace quire {

Ticket ticket_for_imposing(Ticket ticket) {
  // The sequence does the reversing then, banners and all. A queue that had `reverse` for the sake of a
  // face-up bin must not have it undone.
  if (ticket.output.face_up && !ticket.layout.two_sided()) ticket.layout.reverse = false;
  if (ticket.manual_duplex) ticket.layout.sides = ticket.manual_duplex->sides;
  return ticket;
}

void SideSequence::add(PlannedSide side) {
  planned_.pages += side.pages;
  planned_.impressions += 1;
  planned_.sheets += side.back ? 0 : 1;
  if (reorders_sides(ticket_) && !abandoned_) return kept_.push_back(std::move(side));
  send(side);
}

void SideSequence::finish() {
  if (kept_.empty()) return;
  const auto printed_back = [](const PlannedSide& side) { return side.back && !side.blank; };
  const bool has_backs = std::any_of(kept_.begin(), kept_.end(), printed_back);
  if (has_backs) report_backs();
  if (ticket_.pass != Pass::backs) send_pass(false);
  if (ticket_.pass != Pass::fronts && has_backs) send_pass(true);
  kept_.clear();
}

/// A tray feeds from the top of the pile, and each pass lays the sheets down again in the order of the bin.
/// These orders leave a pile that reads from its first page on.
void SideSequence::send_pass(bool backs) {
  const bool face_up = ticket_.output.face_up;
  const bool turned_over = ticket_.manual_duplex && ticket_.manual_duplex->refeed == Refeed::turned_over;
  const bool reversed = backs ? !face_up : face_up != turned_over;
  for (std::size_t index = 0; index < kept_.size() && !complete_; ++index) {
    const PlannedSide& side = kept_[reversed ? kept_.size() - 1 - index : index];
    if (side.back == backs) send(side);
  }
}

void SideSequence::abandon() {
  kept_.clear();
  abandoned_ = true;
}

void SideSequence::send(const PlannedSide& planned) {
  if (complete_) return;
  if (paper_ != planned.paper) {
    paper_ = planned.paper;
    // The banner that closes a failed job has to go with what was sent before it.
    if (!abandoned_) ++paper_run_;
    complete_ = paper_run_ > ticket_.paper_run.value_or(paper_run_);
    if (complete_) return report_more_paper();
    if (paper_run_ == ticket_.paper_run.value_or(paper_run_)) report_paper({planned.paper, sent_ + 1});
  }
  if (paper_run_ < ticket_.paper_run.value_or(0)) return;
  Side side = planned.build();
  side.pages = planned.pages;
  // A pile goes back in with the same edge leading, which is a flip on the long edge.
  if (side.back && ticket_.manual_duplex && ticket_.manual_duplex->sides == Sides::short_edge)
    side.transform(Matrix::turn(2, side.size), side.size);
  ++sent_;
  send_(std::move(side));
}

}  // namespace quire
