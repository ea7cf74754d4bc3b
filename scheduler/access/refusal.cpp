#include "scheduler/access/refusal.hpp"

namespace quire {

unsigned http_status(Denial denial) {
  switch (denial) {
    case Denial::bad_request:
    case Denial::unsupported:
    case Denial::bad_compression:
      return 400;
    case Denial::needs_sign_in:
      return 401;
    case Denial::forbidden:
      return 403;
    case Denial::not_found:
      return 404;
    case Denial::not_possible:
    case Denial::canceled:
      return 409;
    case Denial::too_large:
    case Denial::too_many_documents:
      return 413;
    case Denial::needs_tls:
      return 426;
    case Denial::throttled:
      return 429;
    case Denial::too_many_jobs:
    case Denial::no_space:
    case Denial::not_accepting:
      break;
  }
  return 503;
}

}  // namespace quire
