#include "daemon/net/http.hpp"

#include <fmt/core.h>
#include <openssl/evp.h>

#include "core/base/text.hpp"

namespace quire {

Task<std::string> Body::read_all(std::size_t most_bytes) {
  std::string all;
  for (;;) {
    const std::string_view piece = co_await read();
    if (piece.empty()) co_return all;
    all += piece;
    if (all.size() > most_bytes)
      throw HttpError(413, fmt::format("The request is larger than the limit of {} bytes.", most_bytes));
  }
}

Task<> Body::skip(std::uint64_t most_bytes) {
  for (std::uint64_t skipped = 0; skipped <= most_bytes;) {
    const std::string_view piece = co_await read();
    if (piece.empty()) break;
    skipped += piece.size();
  }
}

std::string_view HttpRequest::header(std::string_view name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? std::string_view() : found->second;
}

std::optional<BasicLogin> HttpRequest::login() const {
  const std::string_view value = header("authorization");
  if (ascii_lower(value.substr(0, 6)) != "basic ") return std::nullopt;
  const std::string_view coded = trim(value.substr(6));
  std::string plain(coded.size() + 1, '\0');
  const int decoded =
      EVP_DecodeBlock(reinterpret_cast<unsigned char*>(plain.data()),
                      reinterpret_cast<const unsigned char*>(coded.data()), static_cast<int>(coded.size()));
  // The padding decodes to zero bytes, which no name or password has.
  plain.resize(decoded < 0 ? 0 : plain.find('\0'));
  const auto colon = plain.find(':');
  if (colon == std::string::npos) return std::nullopt;
  return BasicLogin{plain.substr(0, colon), plain.substr(colon + 1)};
}

HttpResponse text_response(unsigned status, std::string_view sentence) {
  HttpResponse response{status, "text/plain; charset=utf-8", std::string(sentence) + "\n"};
  if (status == 401)
    response.headers.emplace_back("WWW-Authenticate", R"(Basic realm="Quire", charset="UTF-8")");
  if (status == 426) response.headers.emplace_back("Upgrade", "TLS/1.2, HTTP/1.1");
  if (status == 429) response.headers.emplace_back("Retry-After", "60");
  return response;
}

}  // namespace quire
