#include "daemon/net/connection.hpp"

#include <fmt/chrono.h>
#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/url/request_url.hpp"
#include "daemon/log/log.hpp"
#include "daemon/net/admission.hpp"

namespace quire {
namespace {

namespace http = boost::beast::http;

constexpr char tls_handshake_record = 0x16;
/// Buffers start small, so that a thousand idle clients cost little.
constexpr std::size_t small_read = 2 << 10;
constexpr std::size_t large_read = 128 << 10;
/// The deadline is extended only after this many bytes of a body, so that a trickle cannot hold a connection
/// for ever.
constexpr std::uint64_t milestone_bytes = 1 << 10;
constexpr std::chrono::seconds linger_time{10};
constexpr std::chrono::milliseconds attributes_wait{200};
constexpr std::string_view continue_line = "HTTP/1.1 100 Continue\r\n\r\n";
/// A client has to read a large answer at no less than this many bytes a second.
constexpr std::size_t slowest_reader = 16 << 10;

void check_framing(const HttpRequest& request) {
  // Beast 1.81 lets through a coding that does not end in "chunked" (RFC 9112 section 6.3).
  if (request.headers.contains("transfer-encoding") &&
      ascii_lower(request.header("transfer-encoding")) != "chunked")
    throw HttpError(400, "The only Transfer-Encoding is chunked.");
  const std::string expectation = ascii_lower(request.header("expect"));
  if (!expectation.empty() && expectation != "100-continue")
    throw HttpError(417, "The only expectation is 100-continue.");
}

}  // namespace

Task<> Connection::serve() {
  socket_.allow(limits().idle_time);
  const auto first = co_await socket_.peek();
  if (!first) co_return;
  if (*first == tls_handshake_record) {
    const bool secured = co_await socket_.start_tls(service_.tls);
    if (!secured) co_return;
  }
  for (bool open = true; open;) open = co_await exchange();
}

Task<bool> Connection::exchange() {
  HttpResponse response;
  bool sound = false;
  try {
    const bool arrived = co_await read_header();
    if (!arrived) co_return false;
    HttpRequest request = make_request();
    const bool usable = co_await upgrade();
    if (!usable) co_return false;
    request.peer.encrypted = socket_.encrypted();
    in_request_ = true;
    if (request.method == "OPTIONS") {
      response.headers.emplace_back("Allow", "GET, HEAD, OPTIONS, POST");
    } else {
      response = co_await service_.handle(request);
    }
    sound = true;
  } catch (const HttpError& error) {
    response = text_response(error.status(), error.what());
  } catch (const std::exception& error) {
    log(Level::error, fmt::format("A request from {} failed: {}", peer_.name(), error.what()));
    response = text_response(500, "The server could not answer. Its log says why.");
  }
  // A client that has started to send its document may not read a demand for a login or TLS until it has sent
  // all of it.
  if (in_request_ && !owes_continue_ && (response.status == 401 || response.status == 426)) {
    try {
      co_await skip(limits().document_size);
    } catch (const HttpError&) {
      co_return false;
    }
  }
  const bool keep_open = sound && parser_->is_done() && parser_->keep_alive() && !service_.closing;
  const bool sent = co_await send(response, keep_open);
  in_request_ = false;
  if (sent && !keep_open && !service_.closing) {
    socket_.allow(linger_time);
    co_await socket_.linger();
  }
  co_return sent&& keep_open && !service_.closing;
}

Task<bool> Connection::fill(std::size_t wanted) {
  const auto space = input_.prepare(wanted);
  const std::span into(static_cast<char*>(space.data()), space.size());
  const std::size_t count = co_await socket_.read(into);
  input_.commit(count);
  co_return count > 0;
}

bool Connection::parse() {
  if (input_.size() == 0) return true;
  boost::system::error_code error;
  const bool in_header = !parser_->is_header_done();
  const std::size_t used = parser_->put(input_.data(), error);
  input_.consume(used);
  parsed_bytes_ += used;
  // The parser leaves only an incomplete request header or chunk header unread, and both have the same size
  // limit.
  if (error == http::error::header_limit || (in_header && parsed_bytes_ > limits().header_size) ||
      (error == http::error::need_more && input_.size() > limits().header_size))
    throw HttpError(431, fmt::format("A header is larger than the limit of {} bytes.", limits().header_size));
  if (error && error != http::error::need_more)
    throw HttpError(400, "This is not HTTP/1.1: " + error.message() + ".");
  return error == http::error::need_more;
}

Task<bool> Connection::read_header() {
  parser_.emplace();
  parsed_bytes_ = 0;
  owes_continue_ = false;
  parser_->header_limit(static_cast<std::uint32_t>(limits().header_size));
  parser_->body_limit(std::numeric_limits<std::uint64_t>::max());
  input_.shrink_to_fit();
  socket_.allow(limits().idle_time);
  while (parse()) {
    const bool more = co_await fill(small_read);
    if (!more) co_return false;
  }
  parser_->eager(true);
  body_bytes_ = next_milestone_ = 0;
  co_return true;
}

HttpRequest Connection::make_request() {
  const auto& message = parser_->get();
  HttpRequest request{
      .method = message.method() == http::verb::head ? "GET" : std::string(message.method_string()),
      .peer = peer_,
      .body = this};
  for (const auto& field : message) {
    const std::string name = ascii_lower(field.name_string());
    std::string& value = request.headers[name];
    if (!value.empty()) value += name == "cookie" ? "; " : ", ";
    value += field.value();
  }
  check_framing(request);
  owes_continue_ = request.headers.contains("expect") && message.version() >= 11;
  if (const auto length = parser_->content_length()) request.length = *length;

  RequestTarget target = parse_request_target(message.target());
  request.path = std::move(target.path);
  request.query = std::move(target.query);

  request.authority = "localhost";
  if (!peer_.address) return request;
  const ServerSettings& server = service_.settings->server;
  if (!allows_address(server, *peer_.address))
    throw HttpError(403, fmt::format("{} is not in this server's \"allow_networks\".", peer_.name()));
  if (request.header("host").empty() && message.version() >= 11)
    throw HttpError(400, "The Host header is missing.");
  const auto authority = own_authority(server, request.header("host"), peer_.reached);
  if (!authority) throw HttpError(400, "The name in the Host header is not in this server's \"host_names\".");
  request.authority = *authority;
  return request;
}

/// Upgrades the connection to TLS if the client asks for it (RFC 2817). The answer to the request itself then
/// follows under TLS.
Task<bool> Connection::upgrade() {
  const bool asked = ascii_lower(parser_->get()[http::field::upgrade]).find("tls/") != std::string::npos;
  // Plain bytes that came after the request must never be read as if they had been encrypted.
  if (!asked || socket_.encrypted() || !parser_->is_done() || input_.size() > 0) co_return true;
  const bool told = co_await socket_.write(
      "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: TLS/1.2, HTTP/1.1\r\n"
      "Content-Length: 0\r\n\r\n");
  if (!told) co_return false;
  co_return co_await socket_.start_tls(service_.tls);
}

/// Sends "100 Continue". libcups sends a request's attributes without waiting for it, but accepts a demand
/// for TLS or a login only in place of it. It is therefore sent only after the handler has seen the
/// attributes and asks for more of the body.
Task<> Connection::send_continue() {
  if (body_bytes_ == 0 && parser_->get()[http::field::user_agent].starts_with("CUPS/")) {
    socket_.allow(attributes_wait);
    const bool arrived = co_await fill(small_read);
    socket_.allow(limits().stall_time);
    if (arrived) co_return;
  }
  owes_continue_ = false;
  co_await socket_.write(continue_line);
}

Task<std::string_view> Connection::read() {
  auto& body = parser_->get().body();
  body.clear();
  while (body.size() == 0 && !parser_->is_done()) {
    if (body_bytes_ >= next_milestone_) {
      next_milestone_ = body_bytes_ + milestone_bytes;
      socket_.allow(limits().stall_time);
    }
    if (!parse() || body.size() > 0) continue;
    if (owes_continue_) {
      co_await send_continue();
      continue;
    }
    const bool more = co_await fill(std::clamp<std::size_t>(body_bytes_, small_read, large_read));
    if (more) continue;
    throw socket_.timed_out() ? HttpError(408, "The upload stalled.")
                              : HttpError(400, "The upload broke off.");
  }
  body_bytes_ += body.size();
  co_return std::string_view(static_cast<const char*>(body.data().data()), body.size());
}

Task<bool> Connection::send(const HttpResponse& response, bool keep_open) {
  const std::string_view phrase = http::obsolete_reason(http::int_to_status(response.status));
  std::string text = fmt::format(
      "HTTP/1.1 {} {}\r\nServer: Quire IPP/2.0\r\nDate: {:%a, %d %b %Y %H:%M:%S} GMT\r\n"
      "Connection: {}{}\r\nContent-Length: {}\r\nX-Content-Type-Options: nosniff\r\n",
      response.status, phrase, fmt::gmtime(std::time(nullptr)), keep_open ? "Keep-Alive" : "close",
      response.status == 426 ? ", Upgrade" : "", response.body.size());
  if (owes_continue_ && response.status == 200 && parser_->is_done()) text.insert(0, continue_line);
  if (!response.type.empty()) text += "Content-Type: " + response.type + "\r\n";
  for (const auto& [name, value] : response.headers)
    text += name + ": " + value.substr(0, value.find_first_of("\r\n")) + "\r\n";
  text += "\r\n";
  const bool bare = parser_->is_header_done() && parser_->get().method() == http::verb::head;
  const std::string_view body = bare ? std::string_view() : response.body;
  // The start of the body is sent with the header, so that a small answer goes in one segment and a large one
  // is not copied.
  text += body.substr(0, large_read);
  socket_.allow(limits().stall_time + std::chrono::seconds(body.size() / slowest_reader));
  const bool sent = co_await socket_.write(text);
  if (!sent || body.size() <= large_read) co_return sent;
  co_return co_await socket_.write(body.substr(large_read));
}

}  // namespace quire
