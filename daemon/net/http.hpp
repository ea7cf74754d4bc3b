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
  /// Absent on the control socket, where the kernel gives `uid` instead.
  std::optional<IpAddress> address;
  std::optional<uid_t> uid;
  std::uint16_t port = 0;
  /// The address and port that it reached us at.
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
  /// The next piece, valid until the next call. Empty only at the end.
  virtual Task<std::string_view> read() = 0;

  /// All that is left. Throws an HttpError if that is more than `most_bytes`.
  Task<std::string> read_all(std::size_t most_bytes);
  /// Passes over what is left, but gives up after `most_bytes`.
  Task<> skip(std::uint64_t most_bytes);
};

struct BasicLogin {
  std::string name;
  std::string password;
};

struct HttpRequest {
  /// HEAD is given as GET.
  std::string method;
  /// With its percent escapes decoded.
  std::string path;
  /// As sent, without the question mark.
  std::string query;
  /// Names are in lower case.
  std::map<std::string, std::string, std::less<>> headers;
  /// "HOST:PORT" as the client knows us, fit to put in a URI.
  std::string authority;
  std::optional<std::uint64_t> length;
  Peer peer;
  Body* body = nullptr;

  /// Empty if there is none.
  [[nodiscard]] std::string_view header(std::string_view name) const;
  [[nodiscard]] std::optional<BasicLogin> login() const;
};

struct HttpResponse {
  unsigned status = 200;
  std::string type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
};

/// A sentence as plain text, with the headers that 401, 426 and 429 call for.
HttpResponse text_response(unsigned status, std::string_view sentence);

std::string percent_decode(std::string_view text);

}  // namespace quire
