#include "daemon/senders/session.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"

namespace quire {

Task<std::string_view> SenderSession::receive() {
  // A second read at the end of the connection would wait for an event that has passed.
  if (socket.ended()) co_return std::string_view();
  // Each KiB has to come in time, so that a trickle cannot keep the connection.
  if (since_deadline >= 1024) {
    socket.allow(service.settings()->server.limits.stall_time);
    since_deadline = 0;
  }
  const std::size_t size = co_await socket.read(buffer);
  since_deadline += size;
  co_return std::string_view(buffer.data(), size);
}

void SenderSession::turn_away(const Caller& caller, const JobRequest& request, const std::string& sentence) {
  if (!refusals.allows(peer.name())) return;
  refusals.charge(peer.name());
  if (service.settings()->find_queue(request.queue) != nullptr)
    return service.record_refusal(caller, request, sentence);
  log(Level::warning, fmt::format("A job from {} was refused. {}", peer.name(), sentence));
}

}  // namespace quire
