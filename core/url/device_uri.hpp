#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// The parts of a device URI of any scheme, with their percent escapes decoded.
struct DeviceUri {
  /// The scheme is in lower case.
  std::string scheme;
  std::string user;
  std::string password;
  /// An IPv6 address has no brackets here, and its zone follows a "%". The host is empty in a URI such as
  /// "serial:/dev/ttyS0".
  std::string host;
  /// If the URI names no port, this is the scheme's usual one, or 0 if the scheme has none.
  int port = 0;
  std::string path;
  /// The names are in lower case. If an option is given twice, the last value counts.
  std::map<std::string, std::string> options;
  /// This is the whole URI in the form that libcups reads. It may hold a password.
  std::string text;

  /// Returns the URI without its credentials and options, which makes it fit for a message.
  [[nodiscard]] std::string shown() const;
};

/// Parses a device URI, or returns nothing if it is malformed. CUPS's backends read the same text, so this
/// follows libcups where that differs from RFC 3986: "#" starts no fragment, most punctuation needs no
/// escape, and "+" separates options as "&" does.
std::optional<DeviceUri> parse_device_uri(std::string_view text);

}  // namespace quire
