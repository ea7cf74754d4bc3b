#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// IPv6, or IPv4 mapped into it.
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
  /// Counted in the IPv6 form.
  int prefix = 128;

  /// "192.168.1.0/24", "fd00::/8", or one address.
  static std::optional<Network> parse(std::string_view text);
  [[nodiscard]] bool contains(const IpAddress& address) const;
};

struct ListenAddress {
  /// Absent: every address of this machine.
  std::optional<IpAddress> address;
  std::uint16_t port = 0;

  /// "127.0.0.1:8631", "[::1]:8631", "localhost:8631" or "*:8631".
  static std::optional<ListenAddress> parse(std::string_view text);
  [[nodiscard]] std::string text() const;
  bool operator==(const ListenAddress&) const = default;
};

}  // namespace quire
