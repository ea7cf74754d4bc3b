#pragma once

#include <filesystem>
#include <vector>

#include "conf/settings/network.hpp"
#include "core/system/descriptor.hpp"

namespace quire {

// These functions throw a Failure that gives the reason if a socket cannot be opened.

Descriptor listen_on(const ListenAddress& address);
/// Returns the sockets that systemd has opened for the daemon.
std::vector<Descriptor> inherited_listeners();

/// Returns the address that a TCP socket is bound to, or nothing for any other kind of socket.
std::optional<ListenAddress> bound_address(int socket);
std::optional<ListenAddress> peer_address(int socket);

}  // namespace quire
