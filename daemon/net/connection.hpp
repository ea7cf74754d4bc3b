#pragma once

#include "daemon/net/wire.hpp"
//
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/basic_dynamic_body.hpp>
#include <boost/beast/http/parser.hpp>

#include "daemon/net/server.hpp"

namespace quire {

/// One client's requests, in turn.
class Connection final : private Body {
 public:
  Connection(EventLoop& loop, Wire::Socket socket, Peer peer, const HttpService& service)
      : wire_(loop, std::move(socket)), peer_(peer), service_(service) {}

  Task<> serve();
  void close() { wire_.close(); }

  [[nodiscard]] const Peer& peer() const { return peer_; }
  [[nodiscard]] bool in_request() const { return in_request_; }
  [[nodiscard]] Wire::Clock::time_point active() const { return wire_.active(); }

 private:
  using Parser =
      boost::beast::http::request_parser<boost::beast::http::basic_dynamic_body<boost::beast::flat_buffer>>;

  /// Whether the connection can take another request.
  Task<bool> exchange();
  Task<bool> read_header();
  HttpRequest make_request();
  Task<bool> upgrade();
  Task<bool> send(const HttpResponse& response, bool keep_open);
  Task<std::string_view> read() override;
  Task<> invite_body();
  Task<bool> fill(std::size_t wanted);
  /// Whether the parser needs more bytes.
  bool parse();
  [[nodiscard]] const ServerLimits& limits() const { return service_.settings->server.limits; }

  Wire wire_;
  Peer peer_;
  const HttpService& service_;
  boost::beast::flat_buffer input_;
  std::optional<Parser> parser_;
  bool in_request_ = false;
  bool owes_continue_ = false;
  /// Of this request, with its header.
  std::uint64_t parsed_bytes_ = 0;
  std::uint64_t body_bytes_ = 0;
  std::uint64_t next_milestone_ = 0;
};

}  // namespace quire
