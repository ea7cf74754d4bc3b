#pragma once

#include <optional>

#include "conf/settings/queue.hpp"
#include "core/policy/printer.hpp"

namespace quire {

/// The printer as a queue has it: its own answer, if there is one, under the conf file's overrides. The
/// result has one language, a default medium that is among `media` and `media_ready`, and only the colour
/// and resolutions that the queue allows.
Printer queue_printer(const Queue& queue, const std::optional<Printer>& asked = std::nullopt);

}  // namespace quire
