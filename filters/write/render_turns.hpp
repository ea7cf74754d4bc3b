#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include "core/ticket/render_turns.hpp"

namespace quire {

/// A filter's side of the budget for rendering. Outside the daemon there is none, and it gets what it asks
/// for.
class RenderTurns {
 public:
  RenderTurns();

  /// How many engines may run. It is 0 between turns.
  [[nodiscard]] std::size_t slots() const { return slots_; }
  /// Whether another job waits, and this one has had its share after rendering so many sides in this turn.
  [[nodiscard]] bool share_is_used(int sides) const;
  /// Nothing of these waits. The answer comes through `receive`.
  void want_turn(std::size_t sides_ready);
  void want_another_slot();
  void give_back();

  /// It is readable when `receive` has something to take in, and -1 if nothing can come.
  [[nodiscard]] int fd() const { return answers_; }
  void receive();

 private:
  void send(char message) const;
  void start_turn();

  int answers_ = -1;
  std::size_t slots_ = 0;
  int turns_ = 0;
  bool others_wait_ = false;
  bool wants_another_ = false;
  std::optional<char> sides_ready_;
  std::chrono::steady_clock::time_point started_;
};

}  // namespace quire
