#include "daemon/printers/printer_socket.hpp"

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace quire {
namespace {

/// What the backend itself would give a printer to finish in silence.
constexpr std::chrono::seconds longest_goodbye{90};
constexpr unsigned longest_silence_ms = 60000;

Descriptor descriptor_of(int process, int number) {
  return Descriptor(static_cast<int>(syscall(SYS_pidfd_getfd, process, number, 0)));
}

template <class Value = int>
Value socket_option(int socket, int level, int name) {
  Value value{};
  socklen_t size = sizeof value;
  getsockopt(socket, level, name, &value, &size);
  return value;
}

template <class Value>
void set_socket_option(int socket, int level, int name, Value value) {
  setsockopt(socket, level, name, &value, sizeof value);
}

}  // namespace

bool PrinterSocket::can_borrow(int process) {
  return static_cast<bool>(descriptor_of(process, STDIN_FILENO));
}

std::optional<PrinterSocket> PrinterSocket::borrow(int process) {
  // It comes after the five that a backend starts with, and perhaps some of the name lookup's.
  for (int number = 5; number < 32; ++number) {
    Descriptor socket = descriptor_of(process, number);
    if (socket && socket_option(socket.get(), SOL_SOCKET, SO_PROTOCOL) == IPPROTO_TCP)
      return PrinterSocket(std::move(socket));
  }
  return std::nullopt;
}

PrinterSocket::PrinterSocket(Descriptor socket) : socket_(std::move(socket)) {
  set_socket_option(socket_.get(), SOL_SOCKET, SO_LINGER, linger{1, 0});
}

void PrinterSocket::end_job(bool await_close) {
  shutdown(socket_.get(), SHUT_WR);
  ended_ = true;
  await_close_ = await_close;
  last_heard_ = std::chrono::steady_clock::now();
}

bool PrinterSocket::delivered() const {
  int unacknowledged = 0;
  // The end of the stream counts as one byte.
  return ended_ && ioctl(socket_.get(), SIOCOUTQ, &unacknowledged) == 0 && unacknowledged <= 1;
}

/// A printer that is out of paper takes no data either, but it does answer the kernel's probes.
bool PrinterSocket::gone_silent() const {
  const auto tcp = socket_option<tcp_info>(socket_.get(), IPPROTO_TCP, TCP_INFO);
  return tcp.tcpi_last_ack_recv > longest_silence_ms && (tcp.tcpi_retransmits > 2 || tcp.tcpi_probes > 2);
}

PrinterSocket::State PrinterSocket::advance() {
  if (gone_silent()) return State::dropped;
  if (!ended_) return State::open;
  const auto now = std::chrono::steady_clock::now();
  std::array<char, 4096> status_text{};
  const ssize_t count = recv(socket_.get(), status_text.data(), status_text.size(), MSG_DONTWAIT);
  const int error = count < 0 ? errno : socket_option(socket_.get(), SOL_SOCKET, SO_ERROR);
  if (error != 0 && error != EAGAIN && error != EINTR) {
    if (!delivered()) return State::dropped;
    return await_close_ ? State::reset_at_end : State::finished;
  }
  closed_by_printer_ = count == 0;
  if (!delivered()) {
    last_heard_ = now;
    const bool over = socket_option<tcp_info>(socket_.get(), IPPROTO_TCP, TCP_INFO).tcpi_state == TCP_CLOSE;
    return over && !delivered() ? State::dropped : State::open;
  }
  // Status text does not count as a sign of work, since some printers send it for ever.
  return closed_by_printer_ || !await_close_ || now - last_heard_ > longest_goodbye ? State::finished
                                                                                    : State::open;
}

std::chrono::milliseconds PrinterSocket::interval() const {
  // No event says that the last byte was acknowledged.
  return std::chrono::milliseconds(ended_ && (closed_by_printer_ || !await_close_) ? 10 : 1000);
}

void PrinterSocket::release() {
  set_socket_option(socket_.get(), SOL_SOCKET, SO_LINGER, linger{0, 0});
  socket_.close();
}

}  // namespace quire
