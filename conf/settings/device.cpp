#include "conf/settings/device.hpp"

#include <cups/cups.h>
#include <fmt/core.h>

#include "conf/reader/section.hpp"
#include "core/base/text.hpp"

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
  // libcups wants a slash between the host and the options.
  const auto after_host = device.uri.find_first_of("/?", scheme.size() + 3);
  if (after_host != std::string::npos && device.uri[after_host] == '?') device.uri.insert(after_host, "/");
  std::array<char, 1024> ignored{};
  std::array<char, 1024> host{};
  std::array<char, 1024> resource{};
  int port = 0;
  const auto status =
      httpSeparateURI(HTTP_URI_CODING_ALL, device.uri.c_str(), ignored.data(), ignored.size(), ignored.data(),
                      ignored.size(), host.data(), host.size(), &port, resource.data(), resource.size());
  if (status < HTTP_URI_STATUS_OK || host[0] == '\0') {
    queue.fail("device", fmt::format("The device is not of the form {}://HOST[:PORT][/PATH].", scheme));
  }
  const std::string name = ascii_lower(host.data());
  const std::string path = device.transport == Transport::socket ? "" : split(resource.data(), '?').front();
  device.identity = fmt::format("{}://{}:{}{}", scheme,
                                name.find(':') == std::string::npos ? name : "[" + name + "]", port, path);
  return device;
}

}  // namespace quire
