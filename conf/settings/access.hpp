#pragma once

#include <string>
#include <vector>

namespace quire {

class Section;

/// Who may print to a queue.
struct QueueAccess {};

/// The keys of a `[queue.NAME]` section that `read_queue_access` reads.
std::vector<std::string> queue_access_keys();
QueueAccess read_queue_access(const Section& queue);

}  // namespace quire
