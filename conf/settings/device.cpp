#include "conf/settings/device.hpp"

#include <fmt/core.h>

#include "conf/reader/section.hpp"
#include "core/base/text.hpp"
#include "core/url/device_uri.hpp"

namespace quire {

Device read_device(const Section& queue) {
  const auto given = queue.text("device");
  if (!given)
    queue.fail("device", R"(The queue needs a device, as in device = "ipp://printer.local/ipp/print".)");
  const std::string uri(trim(*given));
  const auto colon = uri.find(':');
  const std::string scheme = ascii_lower(uri.substr(0, colon));
  const auto transport = from_keyword<Transport>(scheme);
  if (colon == std::string::npos || !transport) {
    const auto nearest = nearest_word(scheme, all_keywords<Transport>());
    queue.fail("device", fmt::format("A device starts with dir:, ipp://, ipps://, socket:// or lpd://.{}",
                                     nearest ? " Did you mean \"" + *nearest + ":\"?" : ""));
  }
  Device device{*transport, scheme + uri.substr(colon)};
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
