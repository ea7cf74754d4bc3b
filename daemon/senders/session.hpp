#pragma once

#include "daemon/identity/gate.hpp"
#include "daemon/net/client_socket.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

/// The connection has ended, broken or stalled before its sender had finished.
class SenderGone : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// One connection from a sender that does not speak IPP.
struct SenderSession {
  SenderSession(EventLoop& on, PrintService& jobs, Gate& names, Throttle& limit,
                ClientSocket::Socket connection, const Peer& from)
      : loop(on),
        service(jobs),
        gate(names),
        refusals(limit),
        socket(on, std::move(connection)),
        peer(from) {}

  EventLoop& loop;
  PrintService& service;
  Gate& gate;
  /// Limits the refusals that are listed and logged, by address, since such a sender may try again for ever.
  Throttle& refusals;
  ClientSocket socket;
  Peer peer;
  /// Whether a job is on its way. A connection without one is closed at once when the daemon stops.
  bool busy = false;

  /// Returns the next bytes, which are good until the next call. It is empty at the end, and after
  /// `stall_time`.
  Task<std::string_view> receive();
  /// Logs the refusal, and lists it as an aborted job unless its queue does not exist.
  void turn_away(const Caller& caller, const JobRequest& request, const std::string& sentence);

  std::vector<char> buffer = std::vector<char>(64 << 10);
  /// What has arrived since the deadline was set. It starts full, so that the first wait sets one.
  std::size_t since_deadline = SIZE_MAX / 2;
};

/// Serves RFC 1179.
Task<> serve_lpd(SenderSession& session);
/// Takes the jobs of a bare stream for this queue.
Task<> serve_raw(SenderSession& session, std::string queue);

}  // namespace quire
