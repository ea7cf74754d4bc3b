#include "daemon/chain/turn_keeper.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <array>

namespace quire {
namespace {

constexpr std::chrono::milliseconds time_to_give_back{1500};

}  // namespace

TurnKeeper::TurnKeeper(std::shared_ptr<RenderBudget> budget, std::uint64_t document_size, Steering& steering)
    : claim_(std::move(budget), document_size) {
  while (claim_.state().slots == 0) {
    EventWaiter waiter;
    steering.watch(waiter);
    waiter.readable(claim_.changed());
    waiter.wait();
    steering.advance();
    if (steering.stopped()) throw steering.stop_failure();
  }
  for (Pipe* pipe : {&to_filter_, &from_filter_}) {
    *pipe = make_pipe(PipeSize::small);
    for (const int end : {pipe->read.get(), pipe->write.get()}) fcntl(end, F_SETFL, O_NONBLOCK);
  }
}

void TurnKeeper::tell(TurnMessage message) const {
  [[maybe_unused]] const auto written = write(to_filter_.write.get(), &message, 1);
}

void TurnKeeper::listen() {
  std::array<char, 64> messages{};
  const ssize_t count = read(from_filter_.read.get(), messages.data(), messages.size());
  for (const char message : std::span(messages).first(std::max<ssize_t>(count, 0))) {
    if (message == static_cast<char>(TurnMessage::gives_back)) {
      claim_.give_back();
      told_ = {.waiting = false};
      due_.reset();
    } else if (message == static_cast<char>(TurnMessage::wants_another_slot)) {
      claim_.want_another_slot();
    } else if (message >= 0 && message <= most_sides_ready && told_.slots == 0) {
      claim_.want_turn(message);
    }
  }
}

void TurnKeeper::advance(bool idle) {
  listen();
  if (due_ && instant_now() >= *due_) {
    idle ? claim_.give_back() : claim_.run_over();
    due_ = idle ? std::nullopt : std::optional(instant_now() + time_to_give_back);
  }
  const RenderBudget::Claim::State state = claim_.state();
  for (; told_.slots < state.slots; ++told_.slots)
    tell(told_.slots == 0 ? TurnMessage::turn_starts : TurnMessage::another_slot);
  if (state.asked_back && !std::exchange(told_.asked_back, true)) {
    tell(TurnMessage::others_wait);
    due_ = instant_now() + time_to_give_back;
  }
  told_.waiting = state.waiting;
}

void TurnKeeper::watch(EventWaiter& waiter) const {
  waiter.readable(from_filter_.read.get());
  waiter.readable(claim_.changed());
  if (due_) waiter.until(*due_);
}

}  // namespace quire
