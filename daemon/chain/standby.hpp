#pragma once

#include <memory>

#include "core/system/fork_server.hpp"

namespace quire {

/// Starts a fork server of quire-compose, which spares each job the loading of its libraries and fonts.
/// Null if it cannot be started; jobs then start the filter as they do without one.
std::shared_ptr<const ForkServer> start_standby();

}  // namespace quire
