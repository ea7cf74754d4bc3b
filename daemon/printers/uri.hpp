#pragma once

#include <string>
#include <string_view>

namespace quire {

/// The parts of a network printer's URI, decoded.
struct PrinterUri {
  std::string scheme;
  std::string user;
  std::string password;
  std::string host;
  int port = 0;
  std::string path;

  /// Without credentials and options, and so fit for a message.
  [[nodiscard]] std::string shown() const;
};

/// Throws a Failure, which does not repeat the text, since that may hold a password.
PrinterUri parse_printer_uri(const std::string& uri);

}  // namespace quire
