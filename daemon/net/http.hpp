#pragma once

#include <sys/types.h>

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "conf/settings/network.hpp"
#include "daemon/net/task.hpp"

namespace quire {

/// The other end of a connection.
struct Peer {
  /// The address is absent on the control socket, where the kernel gives `uid` instead.
  std::optional<IpAddress> address;
  std::optional<uid_t> uid;
  std::uint16_t port = 0;
  /// This is the local address and port that the peer connected to.
  ListenAddress reached;
  bool encrypted = false;

  [[nodiscard]] std::string name() const { return address ? address->text() : "localhost"; }
};

/// Ends a request with an HTTP status and a sentence.
class HttpError : public std::runtime_error {
 public:
  HttpError(unsigned status, const std::string& sentence) : std::runtime_error(sentence), status_(status) {}
  [[nodiscard]] unsigned status() const { return status_; }

 private:
  unsigned status_;
};

/// A request's body, as it arrives. Reading throws an HttpError if it breaks off, stalls or is malformed.
class Body {
 public:
  virtual ~Body() = default;
  /// Returns the next piece, which stays valid until the next call. It is empty only at the end of the body.
  virtual Task<std::string_view> read() = 0;

  /// Returns the rest of the body. Throws an HttpError if that is more than `most_bytes`.
  Task<std::string> read_all(std::size_t most_bytes);
  /// Discards the rest of the body, but gives up after `most_bytes`.
  Task<> skip(std::uint64_t most_bytes);
};

struct BasicLogin {
  std::string name;
  std::string password;
};

struct HttpRequest {
  /// A HEAD request appears here as GET.
  std::string method;
  /// The path's percent escapes have been decoded.
  std::string path;
  /// The query is still encoded, and has no leading question mark.
  std::string query;
  /// The headers' names are in lower case.
  std::map<std::string, std::string, std::less<>> headers;
  /// This is "HOST:PORT" as the client knows this server. It is safe to put in a URI.
  std::string authority;
  std::optional<std::uint64_t> length;
  Peer peer;
  Body* body = nullptr;

  /// Returns a header's value, or an empty string if there is no such header.
  [[nodiscard]] std::string_view header(std::string_view name) const;
  [[nodiscard]] std::optional<BasicLogin> login() const;
};

struct HttpResponse {
  unsigned status = 200;
  std::string type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
};

/// Returns a plain text response, with the headers that the statuses 401, 426 and 429 require.
HttpResponse text_response(unsigned status, std::string_view sentence);

}  // namespace quire
