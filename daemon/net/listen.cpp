#include "daemon/net/listen.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/in.h>
#include <systemd/sd-daemon.h>

#include <cstring>

#include "core/base/failure.hpp"

namespace quire {
namespace {

std::optional<ListenAddress> end_of(int socket, int (*ask)(int, sockaddr*, socklen_t*)) {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  std::array<char, NI_MAXHOST> host{};
  if (ask(socket, address, &size) != 0 || storage.ss_family == AF_UNIX ||
      getnameinfo(address, size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST) != 0) {
    return std::nullopt;
  }
  // The IPv4 and IPv6 address structures have the port at the same offset.
  return ListenAddress{IpAddress::parse(host.data()),
                       ntohs(reinterpret_cast<sockaddr_in&>(storage).sin_port)};
}

}  // namespace

Descriptor listen_on(const ListenAddress& address) {
  bool v6 = !address.address || !address.address->is_v4();
  Descriptor socket(::socket(v6 ? AF_INET6 : AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!socket && !address.address) {
    v6 = false;
    socket = Descriptor(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  }
  if (!socket) fail_system("listen on " + address.text());
  const int yes = 1;
  const int only_v6 = address.address ? 1 : 0;
  setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  if (v6) setsockopt(socket.get(), IPPROTO_IPV6, IPV6_V6ONLY, &only_v6, sizeof only_v6);
  const IpAddress ip = address.address.value_or(IpAddress{});
  sockaddr_in6 wide{AF_INET6, htons(address.port)};
  sockaddr_in narrow{AF_INET, htons(address.port)};
  std::memcpy(&wide.sin6_addr, ip.bytes.data(), 16);
  std::memcpy(&narrow.sin_addr, &ip.bytes[12], 4);
  const int bound = v6 ? bind(socket.get(), reinterpret_cast<sockaddr*>(&wide), sizeof wide)
                       : bind(socket.get(), reinterpret_cast<sockaddr*>(&narrow), sizeof narrow);
  if (bound == 0 && listen(socket.get(), SOMAXCONN) == 0) return socket;
  if (errno != EADDRINUSE) fail_system("listen on " + address.text());
  throw Failure(fmt::format(
      "Cannot listen on {}: another program has that port. Stop it, or change the address in the conf file.",
      address.text()));
}

std::vector<Descriptor> inherited_listeners() {
  std::vector<Descriptor> sockets;
  const int count = sd_listen_fds(1);
  for (int fd = SD_LISTEN_FDS_START; fd < SD_LISTEN_FDS_START + count; ++fd) {
    if (sd_is_socket_inet(fd, AF_UNSPEC, SOCK_STREAM, 1, 0) <= 0)
      throw Failure("systemd passed a socket that is not a listening TCP socket. Use ListenStream=PORT.");
    sockets.emplace_back(fd);
  }
  return sockets;
}

std::optional<ListenAddress> bound_address(int socket) {
  return end_of(socket, getsockname);
}

std::optional<ListenAddress> peer_address(int socket) {
  return end_of(socket, getpeername);
}

}  // namespace quire
