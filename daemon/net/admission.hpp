#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conf/settings/server.hpp"
#include "daemon/net/http.hpp"

namespace quire {

/// Returns this machine's name in lower case.
std::string own_host_name();

bool allows_address(const ServerSettings& server, const IpAddress& address);

/// Returns "HOST:PORT" if the Host header names this server, and otherwise nothing. This stops DNS rebinding:
/// a web page whose name has been pointed at our address sends that name, and so gets no answer.
std::optional<std::string> own_authority(const ServerSettings& server, std::string_view host_header,
                                         const ListenAddress& reached);

/// Asks the kernel which user owns the other end of a TCP connection within this machine.
std::optional<uid_t> loopback_owner(const Peer& peer);

}  // namespace quire
