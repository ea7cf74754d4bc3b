#pragma once

#include <string>

#include "core/url/device_uri.hpp"

namespace quire {

/// The URI of a network printer, which is a device URI that has a host.
using PrinterUri = DeviceUri;

/// Throws a Failure for a malformed URI. The message does not repeat the URI, since that may hold a password.
PrinterUri parse_printer_uri(const std::string& uri);

}  // namespace quire
