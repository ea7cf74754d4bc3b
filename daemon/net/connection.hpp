#pragma once

#include "daemon/net/client_socket.hpp"
//
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/basic_dynamic_body.hpp>
#include <boost/beast/http/parser.hpp>

#include "daemon/net/server.hpp"

namespace quire {

/// Serves one client's requests, one after another.
class Connection final : private Body {
 public:
  Connection(EventLoop& loop, ClientSocket::Socket socket, Peer peer, const HttpService& service)
      : socket_(loop, std::move(socket)), peer_(peer), service_(service) {}

  Task<> serve();
  void close() { socket_.close(); }

  [[nodiscard]] const Peer& peer() const { return peer_; }
  [[nodiscard]] bool in_request() const { return in_request_; }
  [[nodiscard]] ClientSocket::Clock::time_point active() const { return socket_.active(); }

 private:
  using Parser =
      boost::beast::http::request_parser<boost::beast::http::basic_dynamic_body<boost::beast::flat_buffer>>;

  /// Answers one request, and returns whether the connection can take another.
  Task<bool> exchange();
  Task<bool> read_header();
  HttpRequest make_request();
  Task<bool> upgrade();
  Task<bool> send(const HttpResponse& response, bool keep_open);
  Task<std::string_view> read() override;
  Task<> send_continue();
  Task<bool> fill(std::size_t wanted);
  /// Parses the buffered input, and returns whether the parser needs more bytes.
  bool parse();
  [[nodiscard]] const ServerLimits& limits() const { return service_.settings->server.limits; }

  ClientSocket socket_;
  Peer peer_;
  const HttpService& service_;
  boost::beast::flat_buffer input_;
  std::optional<Parser> parser_;
  bool in_request_ = false;
  bool owes_continue_ = false;
  /// This counts the bytes of the current request, including its header.
  std::uint64_t parsed_bytes_ = 0;
  std::uint64_t body_bytes_ = 0;
  std::uint64_t next_milestone_ = 0;
};

}  // namespace quire
