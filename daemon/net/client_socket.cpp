#include "daemon/net/client_socket.hpp"

#include <boost/asio/redirect_error.hpp>
#include <boost/asio/use_awaitable.hpp>

namespace quire {
namespace {

auto noting(boost::system::error_code& error) {
  return boost::asio::redirect_error(boost::asio::use_awaitable, error);
}

}  // namespace

void ClientSocket::allow(std::chrono::milliseconds time) {
  active_ = Clock::now();
  timed_out_ = false;
  timer_.after(time, [this] {
    timed_out_ = true;
    boost::system::error_code ignored;
    std::ignore = socket_.cancel(ignored);
  });
}

Task<std::optional<char>> ClientSocket::peek() {
  boost::system::error_code error;
  char first = 0;
  const auto count =
      co_await socket_.async_receive(boost::asio::buffer(&first, 1), Socket::message_peek, noting(error));
  co_return count == 1 ? std::optional(first) : std::nullopt;
}

Task<bool> ClientSocket::start_tls(TlsContext context) {
  SSL* session = SSL_new(context.get());
  if (session == nullptr) co_return false;
  tls_.emplace(socket_, session);
  boost::system::error_code error;
  co_await tls_->async_handshake(boost::asio::ssl::stream_base::server, noting(error));
  co_return !error;
}

Task<std::size_t> ClientSocket::read(std::span<char> into) {
  if (timed_out_) co_return 0;
  boost::system::error_code error;
  const auto buffer = boost::asio::buffer(into.data(), into.size());
  if (tls_) co_return co_await tls_->async_read_some(buffer, noting(error));
  const std::size_t count = co_await socket_.async_read_some(buffer, noting(error));
  ended_ = error == boost::asio::error::eof;
  co_return count;
}

Task<bool> ClientSocket::write(std::string_view bytes) {
  boost::system::error_code error;
  while (!bytes.empty() && !error && !timed_out_) {
    const auto buffer = boost::asio::buffer(bytes.data(), bytes.size());
    if (tls_) {
      bytes.remove_prefix(co_await tls_->async_write_some(buffer, noting(error)));
    } else {
      bytes.remove_prefix(co_await socket_.async_write_some(buffer, noting(error)));
    }
  }
  const bool whole = bytes.empty();
  co_return whole;
}

Task<> ClientSocket::linger() {
  boost::system::error_code error;
  if (tls_) {
    // With this flag set, OpenSSL sends its close_notify without waiting for the client's.
    SSL_set_shutdown(tls_->native_handle(), SSL_RECEIVED_SHUTDOWN);
    co_await tls_->async_shutdown(noting(error));
  }
  std::ignore = socket_.shutdown(Socket::shutdown_send, error);
  std::vector<char> dropped(16 << 10);
  while (!error && !timed_out_) co_await socket_.async_read_some(boost::asio::buffer(dropped), noting(error));
}

void ClientSocket::close() {
  boost::system::error_code ignored;
  std::ignore = socket_.close(ignored);
}

}  // namespace quire
