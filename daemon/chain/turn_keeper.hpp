#pragma once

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

  /// The filter's end of the socket.
  [[nodiscard]] int filter_end() const { return filter_end_.get(); }
  /// `idle` says that the filters are waiting for the client or the printer.
  void advance(bool idle);
  void watch(EventWaiter& waiter) const;
  /// Whether the filter is waiting for a turn.
  [[nodiscard]] bool waiting() const { return told_.waiting; }

 private:
  void listen();
  void tell(TurnMessage message) const;

  RenderBudget::Claim claim_;
  Descriptor own_end_;
  Descriptor filter_end_;
  RenderBudget::Claim::State told_{.slots = 1, .waiting = false};
  /// When the slots that have been asked back are overdue.
  std::optional<Instant> due_;
};

}  // namespace quire
