#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// An IPv6 address, or an IPv4 address in its IPv4-mapped form.
struct IpAddress {
  std::array<unsigned char, 16> bytes{};

  static std::optional<IpAddress> parse(std::string_view text);
  [[nodiscard]] bool is_v4() const;
  [[nodiscard]] bool is_loopback() const;
  [[nodiscard]] std::string text() const;
  bool operator==(const IpAddress&) const = default;
};

struct Network {
  IpAddress base;
  /// The prefix length counts bits of the IPv6 form, so an IPv4 /24 is stored as 120.
  int prefix = 128;

  /// Parses text such as "192.168.1.0/24" or "fd00::/8", or a single address.
  static std::optional<Network> parse(std::string_view text);
  [[nodiscard]] bool contains(const IpAddress& address) const;
};

/// For a network as text. One that cannot be read contains nothing.
bool network_contains(std::string_view network, const IpAddress& address);

struct ListenAddress {
  /// If this is absent, the server listens on every address of this machine.
  std::optional<IpAddress> address;
  std::uint16_t port = 0;

  /// Parses text such as "127.0.0.1:8631", "[::1]:8631", "localhost:8631" or "*:8631".
  static std::optional<ListenAddress> parse(std::string_view text);
  [[nodiscard]] std::string text() const;
  bool operator==(const ListenAddress&) const = default;
};

}  // namespace quire
