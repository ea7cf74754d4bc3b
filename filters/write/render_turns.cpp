#include "filters/write/render_turns.hpp"

#include <unistd.h>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>
#include <utility>

namespace quire {

RenderTurns::RenderTurns()
    : answers_(std::getenv(render_turns_variable) != nullptr ? render_turns_descriptor : -1) {
  start_turn();
}

void RenderTurns::start_turn() {
  slots_ = 1;
  ++turns_;
  others_wait_ = wants_another_ = false;
  sides_ready_.reset();
  started_ = std::chrono::steady_clock::now();
}

bool RenderTurns::share_is_used(int sides) const {
  // A first turn is shorter, to get every printer going. Each is long enough to be worth an engine's start.
  constexpr std::chrono::milliseconds longest_turn{1000};
  return others_wait_ &&
         (sides >= (turns_ == 1 ? 10 : 16) || std::chrono::steady_clock::now() - started_ >= longest_turn);
}

void RenderTurns::send(char message) const {
  [[maybe_unused]] const auto written = write(answers_ + 1, &message, 1);
}

void RenderTurns::want_turn(std::size_t sides_ready) {
  if (answers_ < 0) return start_turn();
  const auto message = static_cast<char>(std::min<std::size_t>(sides_ready, most_sides_ready));
  if (std::exchange(sides_ready_, message) != message) send(message);
}

void RenderTurns::want_another_slot() {
  if (answers_ < 0) {
    ++slots_;
  } else if (!std::exchange(wants_another_, true)) {
    send(static_cast<char>(TurnMessage::wants_another_slot));
  }
}

void RenderTurns::give_back() {
  if (std::exchange(slots_, 0) > 0 && answers_ >= 0) send(static_cast<char>(TurnMessage::gives_back));
}

void RenderTurns::receive() {
  std::array<TurnMessage, 16> messages{};
  const ssize_t count = answers_ < 0 ? -1 : read(answers_, messages.data(), messages.size());
  if (count == 0) answers_ = -1;
  for (const TurnMessage message : std::span(messages).first(std::max<ssize_t>(count, 0))) {
    if (message == TurnMessage::turn_starts) start_turn();
    // These two may have crossed the end of the turn that they were meant for.
    if (slots_ == 0) continue;
    if (message == TurnMessage::others_wait) others_wait_ = true;
    if (message == TurnMessage::another_slot && std::exchange(wants_another_, false)) ++slots_;
  }
}

}  // namespace quire
