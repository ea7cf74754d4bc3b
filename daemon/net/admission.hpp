#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conf/settings/server.hpp"
#include "daemon/net/http.hpp"

namespace quire {

/// This machine's name, in lower case.
std::string own_host_name();

bool allows_address(const ServerSettings& server, const IpAddress& address);

/// "HOST:PORT" for a Host header that names this server, or nothing. A web page whose name has been
/// pointed at our address sends that name, and so gets no answer.
std::optional<std::string> own_authority(const ServerSettings& server, std::string_view host_header,
                                         const ListenAddress& reached);

/// The account that holds the other end of a TCP connection within this machine, as the kernel has it.
std::optional<uid_t> loopback_owner(const Peer& peer);

}  // namespace quire
