#pragma once

#include "daemon/net/loop.hpp"
//
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <span>

#include "daemon/net/tls.hpp"

namespace quire {

/// A client's socket, plain or under TLS, on which every wait has a deadline.
class ClientSocket {
 public:
  using Socket = boost::asio::generic::stream_protocol::socket;
  using Clock = std::chrono::steady_clock;

  ClientSocket(EventLoop& loop, Socket socket) : socket_(std::move(socket)), timer_(loop) {}

  /// Sets the deadline. Once `time` has passed, any operation that is waiting on the socket fails.
  void allow(std::chrono::milliseconds time);
  /// Returns the first byte without consuming it, or nothing if the client has gone.
  Task<std::optional<char>> peek();
  Task<bool> start_tls(TlsContext context);
  /// Returns the number of bytes read. That is 0 at the end, after an error and after the deadline.
  Task<std::size_t> read(std::span<char> into);
  Task<bool> write(std::string_view bytes);
  /// Shuts down the sending side, and discards what the client still sends. Closing with unread bytes would
  /// reset the connection, and the client might lose our last answer.
  Task<> linger();
  void close();

  [[nodiscard]] bool encrypted() const { return tls_.has_value(); }
  /// Whether the last read found that the client had ended its stream in good order.
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] bool timed_out() const { return timed_out_; }
  /// Returns the time at which the deadline was last set.
  [[nodiscard]] Clock::time_point active() const { return active_; }

 private:
  Socket socket_;
  std::optional<boost::asio::ssl::stream<Socket&>> tls_;
  Timer timer_;
  Clock::time_point active_ = Clock::now();
  bool timed_out_ = false;
  bool ended_ = false;
};

}  // namespace quire
