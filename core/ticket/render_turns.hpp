// What the daemon and a filter that renders say to each other about the budget for rendering. They talk over
// two pipes, and each message is one byte. The filter holds one slot when it starts.

#pragma once

namespace quire {

/// The variable is set if the filter has those pipes. It reads this descriptor, and writes the next.
inline constexpr const char* render_turns_variable = "QUIRE_TURNS";
inline constexpr int render_turns_descriptor = 5;

/// A filter asks for a turn by sending the number of sides that it has ready for its printer, up to this.
inline constexpr char most_sides_ready = 31;

enum class TurnMessage : char {
  // From the filter.
  wants_another_slot = '?',
  gives_back = '-',
  // From the daemon.
  turn_starts = '!',
  another_slot = '+',
  others_wait = '#',
};

}  // namespace quire
