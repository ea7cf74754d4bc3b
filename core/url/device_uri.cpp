#include "core/url/device_uri.hpp"

#include <cups/cups.h>

#include <algorithm>
#include <array>
#include <boost/url/parse.hpp>
#include <boost/url/url_view.hpp>

#include "core/base/text.hpp"
#include "core/url/escapes.hpp"

namespace quire {
namespace {

/// libcups takes these characters without an escape in credentials, paths and options.
constexpr std::string_view loose_punctuation = R"("#<>[\]^`{|})";

int usual_port(std::string_view scheme) {
  if (scheme == "ipp" || scheme == "ipps") return 631;
  if (scheme == "socket") return 9100;
  if (scheme == "lpd") return 515;
  if (scheme == "http") return 80;
  return scheme == "https" ? 443 : 0;
}

/// A device URI that has been rewritten to follow RFC 3986.
struct StrictUri {
  std::string text;
  bool host_had_brackets = false;
  /// libcups takes text that follows "]" directly for the path. A slash is added before such a path.
  bool slash_added = false;
};

/// The host is escaped so that Boost.URL reads it as a name. Version 1.81 knows no zones in IPv6 addresses,
/// and refuses a name that starts like an IPv4 address, such as "10.0.0.1.example.com".
void append_authority(StrictUri& uri, std::string_view authority) {
  if (const auto at = authority.find('@'); at != std::string_view::npos) {
    uri.text += escape_characters(authority.substr(0, at + 1), loose_punctuation);
    authority.remove_prefix(at + 1);
  }
  const auto bracket = authority.find(']');
  uri.host_had_brackets = authority.starts_with('[') && bracket != std::string_view::npos;
  if (uri.host_had_brackets) {
    const std::string_view address = without_brackets(authority.substr(0, bracket + 1));
    uri.text += escape_characters(address, std::string(loose_punctuation) + ".:@");
    authority.remove_prefix(bracket + 1);
    uri.slash_added = !authority.empty() && !authority.starts_with(':');
  }
  uri.text += uri.slash_added ? "/" + escape_characters(authority, loose_punctuation)
                              : escape_characters(authority, ".\\");
}

/// `rest` is what follows the colon after the scheme.
StrictUri strict_uri(const std::string& scheme, std::string_view rest) {
  StrictUri uri{scheme + ":"};
  if (rest.starts_with("//")) {
    const auto end = std::min(rest.find('/', 2), rest.size());
    uri.text += "//";
    append_authority(uri, rest.substr(2, end - 2));
    rest.remove_prefix(end);
  }
  uri.text += escape_characters(rest, loose_punctuation);
  const auto query = std::min(uri.text.find('?'), uri.text.size());
  std::replace(uri.text.begin() + static_cast<std::ptrdiff_t>(query), uri.text.end(), '+', '&');
  return uri;
}

/// libcups refuses options that follow a port directly, so a slash is put between them.
std::string with_slash_before_options(std::string_view rest) {
  std::string text(rest);
  const auto end = text.find_first_of("/?", 2);
  if (text.starts_with("//") && end != std::string::npos && text[end] == '?') text.insert(end, "/");
  return text;
}

/// Returns whether something other than a path follows the host and the port. Boost 1.81 takes the last "@c"
/// of "ipp://a@b@c" for a path, and a "#" in the host would start a fragment.
bool has_text_after_host(const boost::urls::url_view& url) {
  const std::string_view path = url.encoded_path();
  return url.has_fragment() || (url.has_authority() && !path.empty() && !path.starts_with('/'));
}

/// libcups decodes into C strings, so a part ends at an escaped zero byte.
std::string decode_as_libcups(boost::urls::pct_string_view part) {
  const std::string decoded = decode_escapes(part);
  return decoded.substr(0, decoded.find('\0'));
}

/// Changes libcups's "+" before a zone to "%". Returns false if the host is not made like an IP address.
bool normalize_ip_literal(std::string& host) {
  const auto zone = host.find_first_not_of("0123456789abcdefABCDEF:.");
  if (zone == std::string::npos) return true;
  if (host[zone] == '+') host[zone] = '%';
  return host[zone] == '%';
}

}  // namespace

std::string DeviceUri::shown() const {
  std::array<char, HTTP_MAX_URI> uri{};
  httpAssembleURI(HTTP_URI_CODING_ALL, uri.data(), uri.size(), scheme.c_str(), nullptr,
                  host.empty() ? nullptr : host.c_str(), port, scheme == "socket" ? "" : path.c_str());
  return uri.data();
}

std::optional<DeviceUri> parse_device_uri(std::string_view text) {
  text = trim(text);
  const auto colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  DeviceUri uri{.scheme = ascii_lower(text.substr(0, colon))};
  const std::string rest = with_slash_before_options(text.substr(colon + 1));
  uri.text = uri.scheme + ":" + rest;

  const StrictUri strict = strict_uri(uri.scheme, rest);
  const auto url = boost::urls::parse_uri(strict.text);
  if (!url || has_text_after_host(*url)) return std::nullopt;
  const auto port = url->has_port() ? port_number(url->port()) : usual_port(uri.scheme);
  uri.host = decode_as_libcups(url->encoded_host());
  if (!port || (strict.host_had_brackets && !normalize_ip_literal(uri.host))) return std::nullopt;
  uri.port = *port;

  // The backends look for ":" and "?" after decoding, so even an escaped one ends the user or the path.
  const std::string credentials = url->has_userinfo() ? decode_as_libcups(url->encoded_userinfo()) : "";
  uri.user = credentials.substr(0, credentials.find(':'));
  uri.password = credentials.substr(std::min(uri.user.size() + 1, credentials.size()));
  uri.path = url->encoded_path().empty() ? "/" : split(decode_as_libcups(url->encoded_path()), '?').front();
  if (strict.slash_added) uri.path.erase(0, 1);
  for (const auto option : url->encoded_params()) {
    if (!option.key.empty())
      uri.options[ascii_lower(decode_escapes(option.key))] = decode_escapes(option.value);
  }
  return uri;
}

}  // namespace quire
