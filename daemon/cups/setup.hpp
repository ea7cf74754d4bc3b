#pragma once

#include <string>

#include "daemon/cups/attachment.hpp"

namespace quire {

// Both functions change the queue through cupsd, as lpadmin does. If they throw a Failure, the queue is
// unchanged.

/// An empty `attachment.queue` stands for the queue of the same name, or else the default one.
void attach_cups_queue(const std::string& name, Attachment attachment);
void detach_cups_queue(const std::string& name);

}  // namespace quire
