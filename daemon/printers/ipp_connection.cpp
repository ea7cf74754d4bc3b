#include "daemon/printers/ipp_connection.hpp"

#include <cups/cups.h>
#include <fmt/core.h>
#include "core/base/text.hpp"
#include "core/ipp/bytes.hpp"
#include "core/ipp/framing.hpp"

namespace quire {
namespace {

using Kind = NetworkError::Kind;
using OwnedHttp = std::unique_ptr<http_t, void (*)(http_t*)>;

constexpr double seconds_between_checks = 0.1;

std::string encryption_option(const PrinterUri& uri) {
  return uri.options.contains("encryption") ? ascii_lower(uri.options.at("encryption")) : "";
}

OwnedHttp open_http(const PrinterUri& uri, http_encryption_t encryption) {
  const std::unique_ptr<http_addrlist_t, decltype(&httpAddrFreeList)> addresses(
      httpAddrGetList(uri.host.c_str(), AF_UNSPEC, std::to_string(uri.port).c_str()), httpAddrFreeList);
  if (!addresses) throw NetworkError(Kind::unreachable, "cannot be found: its name is not known");
  OwnedHttp http(
      httpConnect2(uri.host.c_str(), uri.port, addresses.get(), AF_UNSPEC, encryption, 1, 0, nullptr),
      httpClose);
  if (!http) throw std::bad_alloc();
  httpSetTimeout(http.get(), static_cast<double>(time_to_connect.count()), nullptr, nullptr);
  if (httpReconnect2(http.get(), static_cast<int>(std::chrono::milliseconds(time_to_connect).count()),
                     nullptr) != 0) {
    throw NetworkError(Kind::unreachable, encryption == HTTP_ENCRYPTION_IF_REQUESTED
                                              ? "is off, or takes no connection"
                                              : "is off, or takes no TLS connection");
  }
  return http;
}

void log_message(const DebugLog& debug, std::string_view bytes, bool is_request) {
  if (!debug.on()) return;
  const std::unique_ptr<ipp_t, decltype(&ippDelete)> message(ippNew(), ippDelete);
  if (IppFraming().walk(bytes) != IppFraming::State::complete || !decode_ipp(bytes, message.get()))
    return debug.write(fmt::format("IPP < {} bytes that are not well-formed", bytes.size()));
  const int code = static_cast<unsigned char>(bytes[2] & 0x7f) << 8 | static_cast<unsigned char>(bytes[3]);
  const char* arrow = is_request ? ">" : "<";
  debug.write(fmt::format("IPP {} {} (version {:d}.{:d})", arrow,
                          is_request ? ippOpString(static_cast<ipp_op_t>(code)) : ipp_status_name(code),
                          bytes[0], bytes[1]));
  std::string value(1000, '\0');
  for (auto* each = ippFirstAttribute(message.get()); each != nullptr;
       each = ippNextAttribute(message.get())) {
    if (ippGetName(each) == nullptr) continue;
    ippAttributeString(each, value.data(), value.size());
    debug.write(fmt::format("IPP {}   {} = {}", arrow, ippGetName(each), value.c_str()));
  }
}

}  // namespace

IppConnection::IppConnection(PrinterAddress address, KeepWaiting keep_waiting)
    : address_(std::move(address)),
      keep_waiting_(std::move(keep_waiting)),
      http_(nullptr, httpClose),
      upgrade_(encryption_option(address_.uri) == "required") {}

int IppConnection::socket() const {
  return http_ ? httpGetFd(http_.get()) : -1;
}

void IppConnection::connect() {
  http_.reset();
  const PrinterUri& uri = address_.uri;
  const bool always = uri.scheme == "ipps" || encryption_option(uri) == "always";
  const auto encryption = always     ? HTTP_ENCRYPTION_ALWAYS
                          : upgrade_ ? HTTP_ENCRYPTION_REQUIRED
                                     : HTTP_ENCRYPTION_IF_REQUESTED;
  auto http = run_abandonable([uri, encryption] { return open_http(uri, encryption); }, keep_waiting_);
  if (!http) throw NetworkError(Kind::unreachable, "does not answer");
  http_ = std::move(*http);
  keep_alive(socket());
  httpSetTimeout(
      http_.get(), seconds_between_checks,
      [](http_t* waiting, void* self) {
        return !has_gone_silent(httpGetFd(waiting)) && static_cast<IppConnection*>(self)->keep_waiting_() ? 1
                                                                                                          : 0;
      },
      this);
  // Where only the printer asks for TLS, an impostor could simply not ask, so a check would prove nothing.
  if (always || encryption_option(uri) == "required") check_trust();
}

void IppConnection::check_trust() {
  cups_array_t* credentials = nullptr;
  std::vector<std::string> chain;
  if (httpCopyCredentials(http_.get(), &credentials) == 0) {
    for (int index = 0; index < cupsArrayCount(credentials); ++index) {
      const auto* each = static_cast<const http_credential_t*>(cupsArrayIndex(credentials, index));
      chain.emplace_back(static_cast<const char*>(each->data), each->datalen);
    }
    httpFreeCredentials(credentials);
  }
  const std::string objection = check_certificate(chain, address_.uri, address_.certificates);
  if (!objection.empty()) throw NetworkError(Kind::unreachable, objection);
}

void IppConnection::begin(const std::string& request, std::optional<std::uint64_t> document_size,
                          const std::string& compression) {
  connect();
  log_message(address_.debug, request, true);
  http_t* http = http_.get();
  chunked_ = !document_size || !compression.empty();
  httpClearFields(http);
  httpSetField(http, HTTP_FIELD_CONTENT_TYPE, "application/ipp");
  if (!authorization_.empty()) httpSetField(http, HTTP_FIELD_AUTHORIZATION, authorization_.c_str());
  httpSetLength(http, chunked_ ? 0 : request.size() + *document_size);
  if (httpPost(http, address_.uri.path.empty() ? "/" : address_.uri.path.c_str()) != 0)
    throw NetworkError(Kind::unreachable, "closed the connection");
  write(request);
  if (!compression.empty()) httpSetField(http, HTTP_FIELD_CONTENT_ENCODING, compression.c_str());
}

void IppConnection::write(std::string_view bytes) {
  if (!bytes.empty() && httpWrite2(http_.get(), bytes.data(), bytes.size()) < 0)
    throw NetworkError(Kind::broken, "dropped the connection");
}

void IppConnection::end() {
  if ((chunked_ && httpWrite2(http_.get(), "", 0) < 0) || httpFlushWrite(http_.get()) < 0)
    throw NetworkError(Kind::broken, "dropped the connection");
}

void IppConnection::abort() {
  const linger reset{1, 0};
  if (http_) setsockopt(socket(), SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
  http_.reset();
}

int IppConnection::read_status() {
  http_status_t status = HTTP_STATUS_CONTINUE;
  while (status == HTTP_STATUS_CONTINUE && keep_waiting_()) status = httpUpdate(http_.get());
  if (status != HTTP_STATUS_OK)
    address_.debug.write(fmt::format("IPP < HTTP status {}", static_cast<int>(status)));
  return status;
}

bool IppConnection::log_in() {
  PrinterUri& uri = address_.uri;
  if (uri.password.empty()) return false;
  // libcups keeps these for each thread.
  cupsSetUser(uri.user.c_str());
  cupsSetPasswordCB2([](const char*, http_t*, const char*, const char*,
                        void* password) { return static_cast<const char*>(password); },
                     uri.password.data());
  if (cupsDoAuthentication(http_.get(), "POST", uri.path.c_str()) != 0) return false;
  const char* made = httpGetAuthString(http_.get());
  // The same answer has been refused already, and more tries could get the account locked.
  return made != nullptr && std::exchange(authorization_, made) != made;
}

std::string IppConnection::read_body(int status) {
  if (status == HTTP_STATUS_UNAUTHORIZED || status == HTTP_STATUS_FORBIDDEN)
    throw NetworkError(Kind::login, "wants a valid login, as in ipps://USER:PASSWORD@HOST/ipp/print");
  if (status == HTTP_STATUS_ERROR || status == HTTP_STATUS_CONTINUE)
    throw NetworkError(Kind::broken, "gave no reply in IPP");
  if (status != HTTP_STATUS_OK) {
    // A server error can come after the request has been acted on.
    const bool turned_down = status < HTTP_STATUS_SERVER_ERROR || status == HTTP_STATUS_SERVICE_UNAVAILABLE;
    throw NetworkError(
        turned_down ? Kind::refused : Kind::broken,
        fmt::format("replied with HTTP status {}{}", status,
                    status == HTTP_STATUS_NOT_FOUND ? "; most printers are at /ipp/print" : ""));
  }
  std::string reply;
  std::string block(16384, '\0');
  // Some printers keep the connection open without having given a length.
  for (IppFraming framing(printer_answer_limits);
       framing.walk(reply) == IppFraming::State::incomplete && keep_waiting_();) {
    const ssize_t count = httpRead2(http_.get(), block.data(), block.size());
    if (count <= 0) break;
    reply.append(block, 0, count);
  }
  http_.reset();
  log_message(address_.debug, reply, false);
  return reply;
}

std::string IppConnection::read_reply() {
  return read_body(read_status());
}

std::string IppConnection::exchange(const std::string& request) {
  const auto send = [&] {
    begin(request, 0);
    end();
    return read_status();
  };
  int status = send();
  if (status == HTTP_STATUS_UPGRADE_REQUIRED && encryption_option(address_.uri) != "never") {
    upgrade_ = true;
    status = send();
  }
  if (status == HTTP_STATUS_UNAUTHORIZED && log_in()) status = send();
  return read_body(status);
}

}  // namespace quire
