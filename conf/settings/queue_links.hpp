// Pools and routes name other queues, so they are checked once all queues have been read.

#pragma once

#include "conf/reader/section.hpp"
#include "conf/settings/settings.hpp"

namespace quire {

/// Spells each name as its queue does. Fails at the line of one that names no queue, or that leads in a
/// circle.
void link_queues(const Section& queues, Settings& settings);

/// Sentences about quotas that do less than they seem to.
std::vector<std::string> quota_warnings(const Settings& settings);

}  // namespace quire
