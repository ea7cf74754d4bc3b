#include "daemon/senders/sender_server.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <algorithm>
#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include "daemon/log/log.hpp"
#include "daemon/net/admission.hpp"
#include "daemon/net/listen.hpp"
#include "daemon/senders/session.hpp"

namespace quire {
namespace {

constexpr std::size_t most_sender_connections = 256;
constexpr std::ptrdiff_t most_connections_of_a_sender = 64;

/// An address, and the queue whose bare stream it takes. With no queue it is for LPD.
struct SenderAddress {
  ListenAddress address;
  std::string queue;
};

std::vector<SenderAddress> sender_addresses(const Settings& settings) {
  std::vector<SenderAddress> all;
  all.reserve(settings.server.lpd_listen.size());
  for (const ListenAddress& address : settings.server.lpd_listen) all.push_back({address});
  for (const Queue& queue : settings.queues) {
    for (const ListenAddress& address : queue.raw_listen) all.push_back({address, queue.name});
  }
  return all;
}

}  // namespace

class SenderServer::Ports {
 public:
  Ports(EventLoop& loop, PrintService& service, Gate& gate) : loop_(loop), service_(service), gate_(gate) {}

  void add(Descriptor socket, const ListenAddress& address, bool inherited) {
    sockaddr_storage bound{};
    socklen_t size = sizeof bound;
    getsockname(socket.get(), reinterpret_cast<sockaddr*>(&bound), &size);
    ports_.push_back(std::make_shared<Port>(loop_, address, inherited));
    ports_.back()->acceptor.assign(Protocol(bound.ss_family, 0), socket.release());
  }

  void bind(const Settings& settings) {
    for (const SenderAddress& wanted : sender_addresses(settings)) {
      if (std::none_of(ports_.begin(), ports_.end(),
                       [&](const auto& port) { return port->serves(wanted.address); }))
        add(listen_on(wanted.address), wanted.address, false);
    }
  }

  void serve() {
    const auto addresses = sender_addresses(*service_.settings());
    std::erase_if(ports_, [&](const std::shared_ptr<Port>& port) {
      const auto use = std::find_if(addresses.begin(), addresses.end(),
                                    [&](const SenderAddress& each) { return port->serves(each.address); });
      if (use == addresses.end()) {
        port->acceptor.close();
        return true;
      }
      if (!port->queue) accept(port);
      if (std::exchange(port->queue, use->queue) != use->queue)
        log(Level::info,
            fmt::format("Taking {} on {}.", use->queue.empty() ? "LPD jobs" : "raw jobs for " + use->queue,
                        bound_address(port->acceptor.native_handle()).value_or(port->address).text()));
      return false;
    });
  }

  void drain(std::function<void()> when_empty) {
    for (const auto& port : std::exchange(ports_, {})) port->acceptor.close();
    when_empty_ = std::move(when_empty);
    close(false);
    if (sessions_.empty()) loop_.post(when_empty_);
  }

  void close(bool busy_ones_too) {
    for (const auto& session : sessions_) {
      if (busy_ones_too || !session->busy) session->socket.close();
    }
  }

 private:
  using Protocol = boost::asio::generic::stream_protocol;

  struct Port {
    Port(EventLoop& loop, const ListenAddress& at, bool from_systemd)
        : acceptor(loop.context()), pause(loop), address(at), inherited(from_systemd) {}
    [[nodiscard]] bool serves(const ListenAddress& wanted) const {
      return inherited ? wanted.port == address.port : wanted == address;
    }

    boost::asio::basic_socket_acceptor<Protocol> acceptor;
    Timer pause;
    ListenAddress address;
    bool inherited;
    /// It is absent until the port takes connections.
    std::optional<std::string> queue;
  };

  void accept(const std::shared_ptr<Port>& port) {
    port->acceptor.async_accept([this, port](boost::system::error_code error, ClientSocket::Socket socket) {
      if (!port->acceptor.is_open()) return;
      if (!error) admit(std::move(socket), port->queue.value_or(""));
      // At a limit, further senders wait in the kernel's backlog, as they do at a busy printer.
      resume(port, error.failed());
    });
  }

  void resume(const std::shared_ptr<Port>& port, bool after_pause) {
    if (!port->acceptor.is_open()) return;
    if (!after_pause && sessions_.size() < most_sender_connections) return accept(port);
    port->pause.after(std::chrono::milliseconds(100), [this, weak = std::weak_ptr(port)] {
      if (const auto again = weak.lock()) resume(again, false);
    });
  }

  void admit(ClientSocket::Socket socket, const std::string& queue) {
    fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
    const auto remote = peer_address(socket.native_handle());
    if (!remote || !remote->address) return;
    const Peer peer{.address = remote->address, .port = remote->port};
    const bool allowed = allows_address(service_.settings()->server, *remote->address);
    const auto same = [&](const auto& other) { return other->peer.address == peer.address; };
    if (!allowed || std::count_if(sessions_.begin(), sessions_.end(), same) >= most_connections_of_a_sender) {
      if (refusals_.allows(peer.name())) {
        log(Level::warning, fmt::format("A connection from {} was refused, because {}.", peer.name(),
                                        allowed ? "it has too many" : "it is not in allow_networks"));
        refusals_.charge(peer.name());
      }
      // A reset tells the sender that its job has not been taken.
      const linger at_once{1, 0};
      setsockopt(socket.native_handle(), SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
      return;
    }
    const auto session =
        std::make_shared<SenderSession>(loop_, service_, gate_, refusals_, std::move(socket), peer);
    sessions_.insert(session);
    boost::asio::co_spawn(loop_.context(), queue.empty() ? serve_lpd(*session) : serve_raw(*session, queue),
                          [this, session](const std::exception_ptr& error) {
                            sessions_.erase(session);
                            if (sessions_.empty() && when_empty_) when_empty_();
                            try {
                              if (error) std::rethrow_exception(error);
                            } catch (const SenderGone&) {
                              return;  // Its job has been aborted, with the reason.
                            }
                          });
  }

  EventLoop& loop_;
  PrintService& service_;
  Gate& gate_;
  std::vector<std::shared_ptr<Port>> ports_;
  std::set<std::shared_ptr<SenderSession>> sessions_;
  Throttle refusals_{30, std::chrono::seconds(10)};
  std::function<void()> when_empty_;
};

SenderServer::SenderServer(EventLoop& loop, PrintService& service, Gate& gate,
                           std::vector<Descriptor> inherited)
    : ports_(std::make_unique<Ports>(loop, service, gate)) {
  for (Descriptor& socket : inherited) {
    if (const auto address = socket ? bound_address(socket.get()) : std::nullopt)
      ports_->add(std::move(socket), *address, true);
  }
}

SenderServer::~SenderServer() = default;

bool SenderServer::has_port_of(const Settings& settings, const Descriptor& socket) {
  const auto bound = bound_address(socket.get());
  const auto addresses = sender_addresses(settings);
  return bound && std::any_of(addresses.begin(), addresses.end(),
                              [&](const SenderAddress& each) { return each.address.port == bound->port; });
}

void SenderServer::bind(const Settings& settings) {
  ports_->bind(settings);
}

void SenderServer::serve() {
  ports_->serve();
}

void SenderServer::drain(std::function<void()> when_empty) {
  ports_->drain(std::move(when_empty));
}

void SenderServer::close_all() {
  ports_->close(true);
}

}  // namespace quire
