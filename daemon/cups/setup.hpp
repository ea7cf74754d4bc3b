#pragma once

#include <string>

#include "daemon/cups/attachment.hpp"

namespace quire {

// Both change the queue through cupsd, as lpadmin does, and throw a Failure that leaves it as it was.

/// An empty `attachment.queue` stands for the queue of the same name, or else the default one.
void attach_cups_queue(const std::string& name, Attachment attachment);
void detach_cups_queue(const std::string& name);

}  // namespace quire
