#include "conf/settings/network.hpp"

#include <arpa/inet.h>

#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr int mapped_prefix = 96;
constexpr std::size_t v4_offset = 12;
constexpr IpAddress mapped_base{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff}};

}  // namespace

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  const std::string bare(text.substr(0, text.find('%')));
  IpAddress address = mapped_base;
  if (inet_pton(AF_INET, bare.c_str(), &address.bytes[v4_offset]) == 1) return address;
  if (inet_pton(AF_INET6, bare.c_str(), address.bytes.data()) == 1) return address;
  return std::nullopt;
}

bool IpAddress::is_v4() const {
  return Network{mapped_base, mapped_prefix}.contains(*this);
}

bool IpAddress::is_loopback() const {
  return is_v4() ? bytes[v4_offset] == 127 : *this == parse("::1");
}

std::string IpAddress::text() const {
  std::array<char, INET6_ADDRSTRLEN> text{};
  inet_ntop(is_v4() ? AF_INET : AF_INET6, &bytes[is_v4() ? v4_offset : 0], text.data(), text.size());
  return text.data();
}

std::optional<Network> Network::parse(std::string_view text) {
  const auto slash = text.find('/');
  const auto base = IpAddress::parse(text.substr(0, slash));
  if (!base) return std::nullopt;
  if (slash == std::string_view::npos) return Network{*base};
  const int skipped = text.find(':') == std::string_view::npos ? mapped_prefix : 0;
  const auto length = parse_integer(text.substr(slash + 1));
  if (!length || *length < 0 || *length > 128 - skipped) return std::nullopt;
  return Network{*base, skipped + static_cast<int>(*length)};
}

bool Network::contains(const IpAddress& address) const {
  for (int bit = 0; bit < prefix; ++bit) {
    if (((base.bytes[bit / 8] ^ address.bytes[bit / 8]) & (0x80 >> bit % 8)) != 0) return false;
  }
  return true;
}

std::optional<ListenAddress> ListenAddress::parse(std::string_view text) {
  text = trim(text);
  const auto colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto port = parse_integer(text.substr(colon + 1));
  const std::string host = ascii_lower(text.substr(0, colon));
  const auto address = IpAddress::parse(host == "localhost" ? "127.0.0.1" : host);
  if (!port || *port < 0 || *port > 65535 || (!address && host != "*")) return std::nullopt;
  return ListenAddress{address, static_cast<std::uint16_t>(*port)};
}

std::string ListenAddress::text() const {
  const std::string host = !address ? "*" : address->is_v4() ? address->text() : "[" + address->text() + "]";
  return host + ":" + std::to_string(port);
}

bool network_contains(std::string_view network, const IpAddress& address) {
  const auto parsed = Network::parse(network);
  return parsed && parsed->contains(address);
}

}  // namespace quire
