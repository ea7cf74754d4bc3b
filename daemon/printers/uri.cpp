#include "daemon/printers/uri.hpp"

#include "core/base/failure.hpp"

namespace quire {

PrinterUri parse_printer_uri(const std::string& uri) {
  const auto parts = parse_device_uri(uri);
  if (!parts || parts->host.empty()) {
    throw Failure(
        "A printer's address is of the form ipp://HOST/ipp/print, ipps://HOST/ipp/print, socket://HOST or "
        "lpd://HOST/QUEUE.");
  }
  return *parts;
}

}  // namespace quire
