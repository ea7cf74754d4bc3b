#pragma once

#include "daemon/net/loop.hpp"
//
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <span>

#include "daemon/net/tls.hpp"

namespace quire {

/// A client's socket, plain or under TLS, on which every wait has a deadline.
class Wire {
 public:
  using Socket = boost::asio::generic::stream_protocol::socket;
  using Clock = std::chrono::steady_clock;

  Wire(EventLoop& loop, Socket socket) : socket_(std::move(socket)), timer_(loop) {}

  /// Once `time` has passed, whatever is waiting here fails.
  void allow(std::chrono::milliseconds time);
  /// The first byte, which stays to be read. Nothing if the client has gone.
  Task<std::optional<char>> peek();
  Task<bool> start_tls(TlsContext context);
  /// 0 at the end, after an error and after the deadline.
  Task<std::size_t> read(std::span<char> into);
  Task<bool> write(std::string_view bytes);
  /// Says goodbye, and drops what the client still sends. Closing on unread bytes would reset the
  /// connection, and the client might lose our last answer.
  Task<> linger();
  void close();

  [[nodiscard]] bool encrypted() const { return tls_.has_value(); }
  [[nodiscard]] bool timed_out() const { return timed_out_; }
  /// When the client last earned more time.
  [[nodiscard]] Clock::time_point active() const { return active_; }

 private:
  Socket socket_;
  std::optional<boost::asio::ssl::stream<Socket&>> tls_;
  Timer timer_;
  Clock::time_point active_ = Clock::now();
  bool timed_out_ = false;
};

}  // namespace quire
