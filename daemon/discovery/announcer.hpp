#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace quire {

/// One queue, as `_ipp._tcp` and `_ipps._tcp`.
struct Announcement {
  std::string queue;
  std::string name;
  std::uint16_t port = 0;
  /// For a server that listens on loopback alone, which nobody else could reach.
  bool loopback_only = false;
  /// KEY=VALUE. `adminurl` is added, since only Avahi knows this machine's name on the network.
  std::vector<std::string> text;

  bool operator==(const Announcement&) const = default;
};

/// Keeps services announced through Avahi for as long as it lives, on a thread of its own. It waits for an
/// Avahi that is absent or restarts, and takes another name where one is taken.
class Announcer {
 public:
  /// Called on that thread, with the name that a queue has in the end.
  using Listener = std::function<void(const Announcement&)>;

  Announcer(std::vector<Announcement> announcements, const Listener& established);
  ~Announcer();

 private:
  class Client;
  std::unique_ptr<Client> client_;
};

}  // namespace quire
