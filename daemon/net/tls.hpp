#pragma once

#include <memory>

#include "conf/settings/server.hpp"

struct ssl_ctx_st;

namespace quire {

using TlsContext = std::shared_ptr<ssl_ctx_st>;

/// Loads the administrator's certificate, or else the self-signed one in the state folder, which is made if
/// it is missing. Throws a Failure that names the file that cannot be used.
TlsContext load_tls(const ServerSettings& server);

}  // namespace quire
