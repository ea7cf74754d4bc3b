#include "daemon/printers/uri.hpp"

#include <cups/cups.h>

#include <array>
#include <tuple>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

using UriBuffer = std::array<char, HTTP_MAX_URI>;

std::pair<std::string, std::string> cut_at(const std::string& text, char separator) {
  const auto at = text.find(separator);
  return {text.substr(0, at), at == std::string::npos ? "" : text.substr(at + 1)};
}

}  // namespace

std::string PrinterUri::shown() const {
  UriBuffer uri{};
  httpAssembleURI(HTTP_URI_CODING_ALL, uri.data(), uri.size(), scheme.c_str(), nullptr, host.c_str(), port,
                  scheme == "socket" ? "" : path.c_str());
  return uri.data();
}

PrinterUri parse_printer_uri(const std::string& uri) {
  const auto [given_scheme, rest] = cut_at(std::string(trim(uri)), ':');
  PrinterUri parts{.scheme = ascii_lower(given_scheme)};
  UriBuffer scheme{};
  UriBuffer credentials{};
  UriBuffer host{};
  UriBuffer resource{};
  const auto status = httpSeparateURI(HTTP_URI_CODING_ALL, (parts.scheme + ":" + rest).c_str(), scheme.data(),
                                      scheme.size(), credentials.data(), credentials.size(), host.data(),
                                      host.size(), &parts.port, resource.data(), resource.size());
  if (status < HTTP_URI_STATUS_OK || host[0] == '\0') {
    throw Failure(
        "A printer's address is of the form ipp://HOST/ipp/print, ipps://HOST/ipp/print, socket://HOST or "
        "lpd://HOST/QUEUE.");
  }
  parts.host = host.data();
  std::tie(parts.user, parts.password) = cut_at(credentials.data(), ':');
  parts.path = cut_at(resource.data(), '?').first;
  return parts;
}

}  // namespace quire
