#include "daemon/delivery/socket_link.hpp"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <array>

namespace quire {
namespace {

using namespace std::chrono_literals;

/// How long a printer that has all of a job gets to close the connection. CUPS's backend waits as long.
constexpr std::chrono::seconds time_to_close{90};

}  // namespace

int SocketLink::open() {
  try {
    socket_ = connect_to_printer(uri_, [this] { return may_go_on(true); });
  } catch (const NetworkError& error) {
    throw unavailable(error.what());
  }
  context_.observer.debug.write("Connected to the printer's raw port.");
  // Should this process die, the kernel then discards what is unsent instead of ending the job in good order.
  set_reset_on_close(true);
  context_.observer.starting({});
  fate_ = PartFate::maybe_printed;
  return socket_.get();
}

void SocketLink::set_reset_on_close(bool reset) {
  const linger value{reset ? 1 : 0, 0};
  setsockopt(socket_.get(), SOL_SOCKET, SO_LINGER, &value, sizeof value);
}

std::uint64_t SocketLink::taken() const {
  const std::uint64_t waiting = unacknowledged_bytes(socket_.get());
  // The end of the stream counts as one byte.
  return written_ - std::min(written_, ended_ && waiting > 0 ? waiting - 1 : waiting);
}

void SocketLink::listen() {
  std::array<char, 16384> status_text{};
  const ssize_t count = recv(socket_.get(), status_text.data(), status_text.size(), MSG_DONTWAIT);
  int error = count < 0 ? errno : 0;
  socklen_t size = sizeof error;
  if (count == 0) getsockopt(socket_.get(), SOL_SOCKET, SO_ERROR, &error, &size);
  closed_by_printer_ = closed_by_printer_ || count == 0;
  reset_by_printer_ = reset_by_printer_ || (error != 0 && error != EAGAIN && error != EINTR);
}

void SocketLink::advance() {
  if (!socket_) return;
  listen();
  counter_.bytes_taken(taken());
  watch_for_stall(taken(), taken() < written_);
  if (reset_by_printer_ && (!ended_ || taken() < written_)) throw unavailable("dropped the connection");
  if (has_gone_silent(socket_.get())) throw unavailable("has gone silent");
}

void SocketLink::watch(EventWaiter& waiter) const {
  if (!socket_) return;
  if (!closed_by_printer_) waiter.readable(socket_.get());
  waiter.within(1s);
}

Failure SocketLink::explain(const Failure& failure) const {
  return failure.is_shortage() ? failure : unavailable("dropped the connection");
}

void SocketLink::wait(std::chrono::milliseconds longest, bool to_write) {
  EventWaiter waiter;
  context_.steering.watch(waiter);
  watch(waiter);
  if (to_write) waiter.writable(socket_.get());
  waiter.within(context_.steering.stopped() ? std::min(longest, 50ms) : longest);
  waiter.wait();
  context_.steering.advance();
}

void SocketLink::send_file(const std::filesystem::path& file, const std::vector<PaperRun>& /*papers*/) {
  const Descriptor source = Descriptor::open(file, O_RDONLY);
  const std::uint64_t size = file_size(source.get());
  open();
  while (written_ < size) {
    heed_stop();
    const ssize_t count = sendfile(socket_.get(), source.get(), nullptr, size - written_);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
      throw explain(system_failure("send the job", errno));
    written_ += std::max<ssize_t>(count, 0);
    advance();
    if (count < 0) wait(1s, true);
  }
}

void SocketLink::finish(const Counts& total) {
  if (!socket_) throw Failure("The filters wrote nothing to print.");
  // Output that was closed after an order to stop ends with the banner that says so.
  const bool has_closing_banner = context_.steering.stopped();
  const bool await_close = !option_is_off(uri_, "waiteof");
  shutdown(socket_.get(), SHUT_WR);
  ended_ = true;
  // No event says that the last byte was acknowledged, so that is looked for often at first.
  std::chrono::milliseconds pause = 1ms;
  for (advance(); taken() < written_; advance()) {
    heed_stop(has_closing_banner);
    wait(std::exchange(pause, std::min(2 * pause, 100ms)), false);
  }
  counter_.all_taken(total);
  const Instant deadline = instant_now() + time_to_close;
  for (; await_close && !closed_by_printer_ && !reset_by_printer_ && instant_now() < deadline; advance()) {
    // A reset could still keep the printer from printing what it has not read, which is what a cancel wants.
    if (has_closing_banner || context_.steering.order() == ChainControl::Order::requeue) break;
    heed_stop();
    wait(1s, false);
  }
  // A reset is how a printer that is switched off, or clears a job, throws away what it has not read.
  if (await_close && reset_by_printer_) {
    throw Failure(Fault::printer, Recovery::retry_then_hold,
                  about_printer("reset the connection after the last byte. If the job did print, add "
                                "/?waiteof=false to the device"));
  }
  set_reset_on_close(false);
  socket_.close();
}

void SocketLink::withdraw() {
  if (socket_) counter_.bytes_taken(taken());
  socket_.close();
}

}  // namespace quire
