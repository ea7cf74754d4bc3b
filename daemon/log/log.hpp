#pragma once

#include <string_view>

#include "core/ticket/ticket.hpp"

namespace quire {

/// The priorities of syslog(3).
enum class Level { error = 3, warning = 4, info = 6, debug = 7 };

/// One line on standard error, or under systemd one journal entry. Any thread may call it.
void log(Level level, std::string_view sentence);
/// The journal gets the fields QUIRE_JOB, QUIRE_QUEUE, QUIRE_USER and QUIRE_IDENTITY as well.
void log(Level level, const JobFacts& job, std::string_view sentence);

}  // namespace quire
