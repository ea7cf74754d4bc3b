#include "conf/settings/access.hpp"

#include <algorithm>

#include "conf/reader/section.hpp"

namespace quire {

bool QueueAccess::accepts(Proof proof) const {
  return std::find(proofs.begin(), proofs.end(), proof) != proofs.end();
}

std::vector<std::string> queue_access_keys() {
  return {"require_tls", "allow_users", "allow_groups", "verify_by", "secure_release", "hold_time"};
}

QueueAccess read_queue_access(const Section& queue) {
  QueueAccess access;
  assign(access.require_tls, queue.flag("require_tls"));
  assign(access.users, queue.texts("allow_users"));
  assign(access.groups, queue.texts("allow_groups"));
  if ((queue.has("allow_users") || queue.has("allow_groups")) && access.users.empty() &&
      access.groups.empty()) {
    queue.fail(queue.has("allow_users") ? "allow_users" : "allow_groups",
               "An empty list would let nobody print. Name someone, or remove the key to allow everyone.");
  }
  assign(access.proofs, queue.choices<Proof>("verify_by"));
  assign(access.secure_release, queue.flag("secure_release"));
  assign(access.hold_time, queue.duration("hold_time"));
  if (access.hold_time.count() < 1) queue.fail("hold_time", R"("hold_time" must be at least 1s.)");
  return access;
}

}  // namespace quire
