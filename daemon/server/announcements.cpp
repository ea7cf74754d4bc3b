#include "daemon/server/announcements.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/ipp/description.hpp"

namespace quire {

std::vector<Announcement> announcements(const PrintService& service,
                                        const std::vector<ListenAddress>& addresses) {
  if (!service.settings()->server.dnssd) return {};
  const auto open = std::find_if(addresses.begin(), addresses.end(),
                                 [](const ListenAddress& each) { return !each.address->is_loopback(); });
  const bool loopback_only = open == addresses.end();
  std::vector<Announcement> all;
  for (const Queue& queue : service.settings()->queues) {
    const Printer printer = service.printer(queue);
    const auto abilities = urf_abilities(printer);
    const bool duplex = std::count(abilities.begin(), abilities.end(), "DM1") > 0;
    all.push_back({queue.name,
                   announced_name(queue),
                   loopback_only ? addresses.front().port : open->port,
                   loopback_only,
                   {"txtvers=1", "qtotal=1", "server=quire", "rp=ipp/print/" + queue.name,
                    "ty=" + make_and_model(printer), "note=" + queue.location,
                    "pdl=" + join(PrintService::formats(queue), ","), "kind=document",
                    "UUID=" + service.uuid(queue), "URF=" + join(abilities, ","), "TLS=1.2",
                    printer.color ? "Color=T" : "Color=F", duplex ? "Duplex=T" : "Duplex=F",
                    queue.access.asks_for_password() ? "air=username,password" : "air=none"}});
  }
  return all;
}

}  // namespace quire
