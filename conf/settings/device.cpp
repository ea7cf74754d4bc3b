#include "conf/settings/device.hpp"

#include <fmt/core.h>

#include "conf/reader/section.hpp"
#include "core/base/text.hpp"
#include "core/system/installed.hpp"
#include "core/url/device_uri.hpp"

namespace quire {

namespace {

/// The usual backends are known even while they are not installed, so that the other queues can still serve.
bool names_backend(const std::string& scheme) {
  std::error_code ignored;
  return scheme == "usb" || scheme == "smb" ||
         (scheme.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-") == std::string::npos &&
          std::filesystem::is_regular_file(cups_programs() / "backend" / scheme, ignored));
}

std::string no_such_scheme(const std::string& scheme) {
  const auto nearest = nearest_word(scheme, {"dir", "ipp", "ipps", "socket", "lpd", "usb", "smb"});
  return fmt::format(
      "A device starts with dir:, ipp://, ipps://, socket://, lpd:// or the name of an installed CUPS "
      "backend.{}",
      nearest ? " Did you mean \"" + *nearest + ":\"?" : "");
}

/// A backend tells its devices apart by their options too, such as a USB printer's serial number.
std::string without_credentials(std::string uri) {
  const auto host = uri.find("://");
  if (host == std::string::npos) return uri;
  const auto at = uri.substr(0, uri.find('?')).rfind('@');
  return at == std::string::npos ? uri : uri.erase(host + 3, at - host - 2);
}

}  // namespace

Device read_device(const Section& queue) {
  const auto given = queue.text("device");
  if (!given)
    queue.fail("device", R"(The queue needs a device, as in device = "ipp://printer.local/ipp/print".)");
  const std::string uri(trim(*given));
  const auto colon = uri.find(':');
  const std::string scheme = ascii_lower(uri.substr(0, colon));
  if (colon == std::string::npos) queue.fail("device", no_such_scheme(scheme));
  auto transport = from_keyword<Transport>(scheme);
  if (!transport || transport >= Transport::backend) {
    if (!names_backend(scheme)) queue.fail("device", no_such_scheme(scheme));
    transport = Transport::backend;
  }
  Device device{*transport, scheme + uri.substr(colon)};
  assign(device.authority, queue.existing_file("printer_ca"));
  if (!device.authority.empty() && device.transport != Transport::ipps)
    queue.fail("printer_ca", R"("printer_ca" is for a device that starts with ipps://.)");
  if (device.transport == Transport::backend) {
    device.identity = without_credentials(device.uri);
    return device;
  }
  if (device.transport == Transport::dir) {
    if (colon + 1 == uri.size()) queue.fail("device", R"(A folder is missing, as in "dir:out".)");
    device.folder = (queue.resolve(uri.substr(colon + 1)) / "").parent_path();
    device.identity = "dir:" + device.folder.string();
    return device;
  }
  const auto parts = parse_device_uri(uri);
  if (!parts || parts->host.empty())
    queue.fail("device", fmt::format("The device is not of the form {}://HOST[:PORT][/PATH].", scheme));
  const std::string host = ascii_lower(parts->host);
  device.uri = parts->text;
  device.identity =
      fmt::format("{}://{}:{}{}", scheme, host.find(':') == std::string::npos ? host : "[" + host + "]",
                  parts->port, device.transport == Transport::socket ? "" : parts->path);
  return device;
}

}  // namespace quire
