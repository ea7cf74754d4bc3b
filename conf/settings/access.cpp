#include "conf/settings/access.hpp"

namespace quire {

std::vector<std::string> queue_access_keys() {
  return {};
}

QueueAccess read_queue_access(const Section& /*queue*/) {
  return {};
}

}  // namespace quire
