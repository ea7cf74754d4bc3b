#pragma once

#include <filesystem>
#include <vector>

#include "conf/settings/network.hpp"
#include "core/system/descriptor.hpp"

namespace quire {

// Each throws a Failure that says why it cannot.

Descriptor listen_on(const ListenAddress& address);
/// The sockets that systemd has opened for us.
std::vector<Descriptor> inherited_listeners();

/// Where a TCP socket is bound; nothing for any other kind.
std::optional<ListenAddress> bound_address(int socket);
std::optional<ListenAddress> peer_address(int socket);

}  // namespace quire
