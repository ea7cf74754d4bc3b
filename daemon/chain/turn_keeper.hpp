#pragma once

#include <array>
#include <optional>
#include "core/ticket/render_turns.hpp"
#include "daemon/chain/render_budget.hpp"
#include "daemon/chain/steering.hpp"

namespace quire {

/// Stands between the budget and one run of filters. The filter that writes raster takes turns of its own
/// accord. Any other keeps its one slot until it ends, or until it has to wait.
class TurnKeeper {
 public:
  /// Waits for the first turn. Throws the failure of an order to stop that comes meanwhile.
  TurnKeeper(std::shared_ptr<RenderBudget> budget, std::uint64_t document_size, Steering& steering);

  /// The filter's ends of the pipes.
  [[nodiscard]] std::array<int, 2> filter_ends() const {
    return {to_filter_.read.get(), from_filter_.write.get()};
  }
  /// `idle` says that the filters are waiting for the client or the printer.
  void advance(bool idle);
  void watch(EventWaiter& waiter) const;
  /// Whether the filter is waiting for a turn.
  [[nodiscard]] bool waiting() const { return told_.waiting; }

 private:
  void listen();
  void tell(TurnMessage message) const;

  RenderBudget::Claim claim_;
  Pipe to_filter_;
  Pipe from_filter_;
  RenderBudget::Claim::State told_{.slots = 1, .waiting = false};
  /// When the slots that have been asked back are overdue.
  std::optional<Instant> due_;
};

}  // namespace quire
