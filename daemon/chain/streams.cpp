#include "daemon/chain/streams.hpp"

#include <fcntl.h>

#include <array>
#include <cerrno>
#include <climits>

namespace quire {
namespace {

constexpr std::size_t splice_size = 1 << 20;

short ready_now(int fd, short events) {
  pollfd wanted{fd, events, 0};
  poll(&wanted, 1, 0);
  return wanted.revents;
}

/// Returns the count, or nothing if the call would block. `to` must have been found writable.
std::optional<std::size_t> move_some(int from, int to) {
  const ssize_t count = splice(from, nullptr, to, nullptr, splice_size, SPLICE_F_NONBLOCK);
  if (count >= 0) return count;
  if (errno == EAGAIN || errno == EINTR) return std::nullopt;
  if (errno != EINVAL) fail_system("write the output");
  // Terminals, and some file systems, cannot splice. This much is sure to fit.
  std::array<char, PIPE_BUF> block{};
  const std::size_t size = read_some(from, block);
  write_all(to, {block.data(), size});
  return size;
}

}  // namespace

void Relay::advance() {
  if (!from_) return;
  held_up_ = false;
  const short ready = ready_now(from_.get(), POLLIN);
  if ((ready & POLLIN) == 0) {
    if (ready != 0) from_.close();
    return;
  }
  if (to_ < 0) to_ = outlet_.open();
  std::optional<std::size_t> moved;
  try {
    if (ready_now(to_, POLLOUT) != 0) moved = move_some(from_.get(), to_);
  } catch (const Failure& failure) {
    throw outlet_.explain(failure);
  }
  held_up_ = !moved;
  count_ += moved.value_or(0);
  outlet_.relayed(count_);
}

void Relay::watch(EventWaiter& waiter) const {
  held_up_ ? waiter.writable(to_) : waiter.readable(from_.get());
}

bool Feeder::advance() {
  std::optional<std::size_t> moved;
  do {
    moved = ready_now(pipe_, POLLOUT) != 0 ? move_some(file_.get(), pipe_) : std::nullopt;
  } while (moved > 0U);
  caught_up_ = moved.has_value();
  return caught_up_;
}

}  // namespace quire
