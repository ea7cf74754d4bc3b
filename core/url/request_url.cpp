#include "core/url/request_url.hpp"

#include <algorithm>
#include <boost/url/authority_view.hpp>
#include <boost/url/encode.hpp>
#include <boost/url/grammar/alnum_chars.hpp>
#include <boost/url/grammar/hexdig_chars.hpp>
#include <boost/url/parse.hpp>
#include <boost/url/parse_query.hpp>
#include <boost/url/rfc/pchars.hpp>
#include <boost/url/url_view.hpp>

#include "core/base/text.hpp"
#include "core/url/escapes.hpp"

namespace quire {
namespace {

namespace urls = boost::urls;

/// Escapes every byte that RFC 3986 does not allow in a path or a query. Valid escapes stay as they are.
std::string escape_stray_bytes(std::string_view text) {
  constexpr auto allowed = urls::pchars + '/' + '?';
  constexpr auto is_hex = urls::grammar::hexdig_chars;
  std::string escaped;
  for (; !text.empty(); text.remove_prefix(1)) {
    const bool starts_escape = text[0] == '%' && text.size() > 2 && is_hex(text[1]) && is_hex(text[2]);
    if (starts_escape || allowed(text[0])) {
      escaped += text[0];
    } else {
      escaped += escape_characters(text.substr(0, 1), text.substr(0, 1));
    }
  }
  return escaped;
}

}  // namespace

RequestTarget parse_request_target(std::string_view target) {
  if (const auto scheme = target.find("://"); !target.starts_with('/') && scheme != std::string_view::npos)
    target.remove_prefix(std::min(target.find('/', scheme + 3), target.size()));
  // With a segment in front, even "*" and an empty target are valid paths.
  constexpr std::string_view prefix = "/x";
  const std::string strict = std::string(prefix) + escape_stray_bytes(target);
  const urls::url_view url = urls::parse_origin_form(strict).value();
  return {decode_escapes(url.encoded_path()).substr(prefix.size()), std::string(url.encoded_query())};
}

std::map<std::string, std::string> parse_query(std::string_view query) {
  const std::string strict = escape_stray_bytes(query);
  const urls::params_encoded_view given = urls::parse_query(strict).value();
  std::map<std::string, std::string> parameters;
  for (const auto each : given) {
    if (each.key.empty() && !each.has_value) continue;
    parameters[decode_escapes(each.key, true)] = each.has_value ? decode_escapes(each.value, true) : "true";
  }
  return parameters;
}

std::optional<HostAndPort> parse_host_header(std::string_view header) {
  const std::string lower = ascii_lower(header);
  // Clients send IPv6 addresses with zones in several notations, and some without brackets. The host is
  // therefore escaped so that Boost.URL reads it as a name.
  const auto end = lower.ends_with(']') ? lower.size() : std::min(lower.rfind(':'), lower.size());
  std::string_view host = std::string_view(lower).substr(0, end);
  HostAndPort parsed{.bracketed = host.starts_with('[') && host.ends_with(']')};
  if (parsed.bracketed) host = without_brackets(host);
  const std::string strict = urls::encode(host, urls::grammar::alnum_chars) + lower.substr(end);
  const auto authority = urls::parse_authority(strict);
  if (!authority || authority->has_userinfo()) return std::nullopt;
  parsed.host = decode_escapes(authority->encoded_host());
  if (parsed.bracketed) std::replace(parsed.host.begin(), parsed.host.end(), '+', '%');
  if (!authority->has_port()) return parsed;
  parsed.port = port_number(authority->port());
  return parsed.port ? std::optional(parsed) : std::nullopt;
}

bool origin_matches_host(std::string_view origin, std::string_view host_header) {
  const auto host = parse_host_header(host_header);
  const auto names_host = [&](std::string_view scheme) {
    return origin.starts_with(scheme) && parse_host_header(origin.substr(scheme.size())) == host;
  };
  return host && (names_host("http://") || names_host("https://"));
}

}  // namespace quire
