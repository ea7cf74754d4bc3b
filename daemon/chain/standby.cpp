#include "daemon/chain/standby.hpp"

#include "core/base/failure.hpp"
#include "core/system/installed.hpp"
#include "daemon/confine/confinement.hpp"

namespace quire {

std::shared_ptr<const ForkServer> start_standby() {
  try {
    const FileRules of_every_job({});
    return std::make_shared<const ForkServer>(filter_path("quire-compose"), fork_server_restraints(),
                                              of_every_job.descriptor());
  } catch (const Failure&) {
    return nullptr;
  }
}

}  // namespace quire
