#pragma once

#include <functional>
#include <optional>
#include <vector>
#include "core/ticket/counts.hpp"
#include "core/ticket/ticket.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

/// A side that has been laid out. It is drawn only if and when it is sent.
struct PlannedSide {
  Paper paper;
  bool back = false;
  bool blank = false;
  /// The document's pages on it, not counting copies.
  int pages = 0;
  std::function<Side()> build;
};

/// Takes a job's sides in reading order, and passes on those that this run of the filters is to write, in the
/// order in which the printer needs them. It reverses them for a face-up bin, parts the fronts from the backs
/// for manual duplex, and picks out one run of paper. Where none of that applies, a side goes on at once.
class SideSequence {
 public:
  SideSequence(const Ticket& ticket, std::function<void(Side)> send)
      : ticket_(ticket), send_(std::move(send)) {}

  void add(PlannedSide side);
  /// Sends the sides that were kept back.
  void finish();
  /// After a failure, forgets the sides that were kept back. Whatever is added later goes on at once.
  void abandon();

  /// Whether the chosen run of paper is over, so that the rest of the document need not be read.
  [[nodiscard]] bool complete() const { return complete_; }
  /// All that has been added, whether or not it is sent.
  [[nodiscard]] const Counts& planned() const { return planned_; }

 private:
  void send_pass(bool backs);
  void send(const PlannedSide& planned);

  const Ticket& ticket_;
  std::function<void(Side)> send_;
  std::vector<PlannedSide> kept_;
  Counts planned_;
  std::optional<Paper> paper_;
  int paper_run_ = -1;
  int sent_ = 0;
  bool complete_ = false;
  bool abandoned_ = false;
};

/// The ticket by which pages are put on sheets. It has the sides that the finished sheets have, which differ
/// from what the printer is told if they are turned by hand.
Ticket ticket_for_imposing(Ticket ticket);

}  // namespace quire
