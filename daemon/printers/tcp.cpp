#include "daemon/printers/tcp.hpp"

#include <cups/http.h>
#include <fcntl.h>
#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include "core/base/text.hpp"

namespace quire {

Descriptor connect_to_printer(const PrinterUri& uri, const KeepWaiting& keep_waiting) {
  auto socket = run_abandonable(
      [uri] {
        const std::unique_ptr<http_addrlist_t, decltype(&httpAddrFreeList)> addresses(
            httpAddrGetList(uri.host.c_str(), AF_UNSPEC, std::to_string(uri.port).c_str()), httpAddrFreeList);
        if (!addresses)
          throw NetworkError(NetworkError::Kind::unreachable, "cannot be found: its name is not known");
        int connected = -1;
        const auto patience = static_cast<int>(std::chrono::milliseconds(time_to_connect).count());
        if (httpAddrConnect2(addresses.get(), &connected, patience, nullptr) == nullptr)
          throw NetworkError(NetworkError::Kind::unreachable, "is off, or takes no connection");
        return Descriptor(connected);
      },
      keep_waiting);
  if (!socket) throw NetworkError(NetworkError::Kind::unreachable, "does not answer");
  fcntl(socket->get(), F_SETFL, O_NONBLOCK);
  keep_alive(socket->get());
  return std::move(*socket);
}

void keep_alive(int socket) {
  const auto set = [&](int level, int name, int value) {
    setsockopt(socket, level, name, &value, sizeof value);
  };
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 60);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 10);
  set(IPPROTO_TCP, TCP_KEEPCNT, 6);
}

bool has_gone_silent(int socket) {
  constexpr unsigned longest_silence_ms = 60000;
  tcp_info tcp{};
  socklen_t size = sizeof tcp;
  getsockopt(socket, IPPROTO_TCP, TCP_INFO, &tcp, &size);
  return tcp.tcpi_last_ack_recv > longest_silence_ms && (tcp.tcpi_retransmits > 2 || tcp.tcpi_probes > 2);
}

std::uint64_t unacknowledged_bytes(int socket) {
  int count = 0;
  return ioctl(socket, SIOCOUTQ, &count) == 0 ? count : 0;
}

bool option_is_off(const PrinterUri& uri, const std::string& name) {
  const std::string value = uri.options.contains(name) ? ascii_lower(uri.options.at(name)) : "";
  return value == "false" || value == "no" || value == "off";
}

}  // namespace quire
