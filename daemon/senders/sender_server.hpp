#pragma once

#include <memory>
#include "daemon/identity/gate.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

/// Listens at the addresses of `lpd_listen` and `raw_listen`.
class SenderServer {
 public:
  /// `inherited` are sockets from systemd. Each serves for the addresses that have its port.
  SenderServer(EventLoop& loop, PrintService& service, Gate& gate, std::vector<Descriptor> inherited);
  ~SenderServer();

  /// Whether the settings give the socket's port to LPD or to a queue.
  static bool has_port_of(const Settings& settings, const Descriptor& socket);

  /// Opens the sockets that these settings need beyond those that are open. Throws a Failure if one cannot be
  /// had.
  void bind(const Settings& settings);
  /// Takes connections at the addresses of the settings in force, and closes the other sockets.
  void serve();
  /// Stops taking jobs, and calls `when_empty` once those that are arriving have come.
  void drain(std::function<void()> when_empty);
  void close_all();

 private:
  class Ports;
  std::unique_ptr<Ports> ports_;
};

}  // namespace quire
