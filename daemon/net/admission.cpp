#include "daemon/net/admission.hpp"

#include <fmt/core.h>
#include <ifaddrs.h>
#include <netinet/in.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <fstream>
#include <memory>
#include <sstream>

#include "core/base/text.hpp"
#include "core/url/request_url.hpp"

namespace quire {
namespace {

/// Converts an address or a netmask to IPv6 form. An IPv4 address gets the mapping prefix, and an IPv4
/// netmask is padded with ones.
IpAddress widen(const sockaddr& address, bool mask) {
  IpAddress wide;
  if (address.sa_family == AF_INET6) {
    std::memcpy(wide.bytes.data(), &reinterpret_cast<const sockaddr_in6&>(address).sin6_addr, 16);
  } else {
    std::fill(wide.bytes.begin() + (mask ? 0 : 10), wide.bytes.end(), 0xff);
    std::memcpy(&wide.bytes[12], &reinterpret_cast<const sockaddr_in&>(address).sin_addr, 4);
  }
  return wide;
}

bool on_own_subnet(const IpAddress& address) {
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return false;
  const std::unique_ptr<ifaddrs, decltype(&freeifaddrs)> owner(first, freeifaddrs);
  for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
    if (each->ifa_addr == nullptr || each->ifa_netmask == nullptr) continue;
    if (each->ifa_addr->sa_family != AF_INET && each->ifa_addr->sa_family != AF_INET6) continue;
    Network subnet{widen(*each->ifa_addr, false), 0};
    for (const unsigned char byte : widen(*each->ifa_netmask, true).bytes)
      subnet.prefix += std::popcount(byte);
    if (subnet.contains(address)) return true;
  }
  return false;
}

bool is_own_name(const ServerSettings& server, std::string name) {
  if (name.ends_with('.')) name.pop_back();
  const std::string own = own_host_name();
  return name == "localhost" || name.ends_with(".local") || name == own ||
         name == own.substr(0, own.find('.')) ||
         std::any_of(server.host_names.begin(), server.host_names.end(),
                     [&](const std::string& pattern) { return matches_pattern(pattern, name); });
}

/// Formats an address and a port as /proc/net/tcp and /proc/net/tcp6 do.
std::string kernel_notation(const IpAddress& address, std::uint16_t port) {
  std::string text;
  for (std::size_t at = address.is_v4() ? 12 : 0; at < address.bytes.size(); at += 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, &address.bytes[at], sizeof word);
    text += fmt::format("{:08X}", word);
  }
  return fmt::format("{}:{:04X}", text, port);
}

}  // namespace

std::string own_host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return ascii_lower(name.data());
}

bool allows_address(const ServerSettings& server, const IpAddress& address) {
  return std::any_of(server.allow_networks.begin(), server.allow_networks.end(),
                     [&](const Network& network) { return network.contains(address); }) ||
         (server.allow_own_subnets && on_own_subnet(address));
}

std::optional<std::string> own_authority(const ServerSettings& server, std::string_view host_header,
                                         const ListenAddress& reached) {
  if (host_header.empty()) return reached.text();
  const auto given = parse_host_header(host_header);
  if (!given || given->host.size() > 253) return std::nullopt;
  const std::string& host = given->host;
  const auto port = static_cast<std::uint16_t>(given->port.value_or(reached.port));
  if (const auto address = IpAddress::parse(host)) return ListenAddress{address, port}.text();
  const bool plain = host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_") == std::string::npos;
  if (given->bracketed || !plain || !is_own_name(server, host)) return std::nullopt;
  return fmt::format("{}:{}", host, port);
}

std::optional<uid_t> loopback_owner(const Peer& peer) {
  if (!peer.address || !peer.address->is_loopback() || !peer.reached.address) return std::nullopt;
  // A closed socket is listed as root's, so only an established one (state 01) counts.
  const std::string wanted = fmt::format(" {} {} 01 ", kernel_notation(*peer.address, peer.port),
                                         kernel_notation(*peer.reached.address, peer.reached.port));
  std::ifstream table(peer.address->is_v4() ? "/proc/net/tcp" : "/proc/net/tcp6");
  for (std::string line; std::getline(table, line);) {
    const auto at = line.find(wanted);
    if (at == std::string::npos) continue;
    std::istringstream rest(line.substr(at + wanted.size()));
    std::string skipped;
    uid_t uid = 0;
    if (rest >> skipped >> skipped >> skipped >> uid) return uid;
  }
  return std::nullopt;
}

}  // namespace quire
