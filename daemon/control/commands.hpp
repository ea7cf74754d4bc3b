#pragma once

#include "daemon/identity/gate.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

/// Answers `quire status`, `jobs` and the like: a JSON object posted to /control/COMMAND on the control
/// socket.
Task<HttpResponse> answer_control(PrintService& service, Gate& gate, HttpRequest& request);

}  // namespace quire
