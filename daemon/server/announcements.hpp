#pragma once

#include <vector>

#include "daemon/discovery/announcer.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

/// The queues as AirPrint, Mopria and IPP Everywhere clients look for them. None unless `dnssd` is on.
std::vector<Announcement> announcements(const PrintService& service,
                                        const std::vector<ListenAddress>& addresses);

}  // namespace quire
