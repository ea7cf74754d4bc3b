#pragma once

#include <filesystem>
#include <string>

#include "core/base/keywords.hpp"

namespace quire {

class Section;

/// `backend` stands for any other scheme that one of CUPS's backends serves, and `pool` for no device.
enum class Transport { dir, socket, ipp, ipps, lpd, backend, pool };
constexpr auto keywords(Transport) {
  return spelled("dir", "socket", "ipp", "ipps", "lpd", "backend", "pool");
}

/// Where a queue's output goes.
struct Device {
  Transport transport = Transport::dir;
  /// This is the URI as the administrator wrote it. It may hold a password, so people are shown `identity`.
  std::string uri;
  /// This is equal for queues that share the device. It is the URI without credentials and options, and with
  /// the port spelled out.
  std::string identity;
  /// This is the folder of a `dir:` device, and is empty for any other kind.
  std::filesystem::path folder;
  /// The certificate authority that must have signed an IPP printer's certificate. Without one, the first
  /// certificate that the printer shows is trusted.
  std::filesystem::path authority;

  /// The name of the CUPS backend that the device needs, or an empty string.
  [[nodiscard]] std::string backend() const {
    return transport == Transport::lpd || transport == Transport::backend
               ? identity.substr(0, identity.find(':'))
               : "";
  }
  [[nodiscard]] bool speaks_ipp() const {
    return transport == Transport::ipp || transport == Transport::ipps;
  }
};

/// Reads the `device` key of a queue.
Device read_device(const Section& queue);

}  // namespace quire
