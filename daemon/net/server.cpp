#include "daemon/net/server.hpp"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <sys/resource.h>

#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <list>
#include <set>

#include "daemon/log/log.hpp"
#include "daemon/net/connection.hpp"
#include "daemon/net/listen.hpp"

namespace quire {
namespace {

using Protocol = boost::asio::generic::stream_protocol;

/// A request that has made progress within this time is not closed to make room for a new connection.
constexpr std::chrono::seconds recent_progress{2};
constexpr std::chrono::milliseconds accept_pause{100};

Peer peer_of(int socket) {
  if (const auto remote = peer_address(socket)) {
    const int yes = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    return {
        .address = remote->address, .port = remote->port, .reached = bound_address(socket).value_or(*remote)};
  }
  ucred credentials{};
  socklen_t size = sizeof credentials;
  if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &credentials, &size) != 0 || bound_address(socket))
    return {};
  return {.uid = credentials.uid};
}

/// Returns how many connections the descriptor limit allows. Each may have a spool file open as well, and the
/// filter chains need descriptors too.
std::size_t most_sockets() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  return (files.rlim_cur - files.rlim_cur / 8) / 2;
}

}  // namespace

class HttpServer::Listeners {
 public:
  Listeners(EventLoop& loop, HttpHandler handler) : service{std::move(handler)}, loop_(loop) {}

  void add(Descriptor socket) {
    sockaddr_storage address{};
    socklen_t size = sizeof address;
    getsockname(socket.get(), reinterpret_cast<sockaddr*>(&address), &size);
    Listener& listener = listeners_.emplace_back(loop_);
    listener.acceptor.assign(Protocol(address.ss_family, 0), socket.release());
    accept(listener);
  }

  void drain(std::function<void()> when_empty) {
    service.closing = true;
    when_empty_ = std::move(when_empty);
    for (auto& listener : listeners_) listener.acceptor.close();
    close(false);
    if (serving_ == 0) loop_.post(when_empty_);
  }

  void close(bool requests_too) {
    for (Connection* connection : open_) {
      if (requests_too || !connection->in_request()) connection->close();
    }
  }

  HttpService service;

 private:
  struct Listener {
    explicit Listener(EventLoop& loop) : acceptor(loop.context()), pause(loop) {}
    boost::asio::basic_socket_acceptor<Protocol> acceptor;
    Timer pause;
  };

  void accept(Listener& listener) {
    listener.acceptor.async_accept(
        [this, &listener](boost::system::error_code error, ClientSocket::Socket socket) {
          if (service.closing) return;
          // When descriptors run out, the listener stays readable, so trying again at once would be a busy
          // loop.
          if (error) return listener.pause.after(accept_pause, [this, &listener] { accept(listener); });
          accept(listener);
          admit(std::move(socket));
        });
  }

  void admit(ClientSocket::Socket socket) {
    fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
    const Peer peer = peer_of(socket.native_handle());
    if ((!peer.address && !peer.uid) || !make_room(peer)) return;
    auto connection = std::make_shared<Connection>(loop_, std::move(socket), peer, service);
    open_.insert(connection.get());
    ++serving_;
    boost::asio::co_spawn(loop_.context(), connection->serve(),
                          [this, connection](const std::exception_ptr& error) {
                            open_.erase(connection.get());
                            if (--serving_ == 0 && when_empty_) when_empty_();
                            if (error) std::rethrow_exception(error);
                          });
  }

  /// At a connection limit, this closes the connection that has been quiet longest, so that idle clients
  /// cannot lock anyone out.
  bool make_room(const Peer& peer) {
    const ServerLimits& limits = service.settings->server.limits;
    const auto same = [&](const Connection* each) {
      return each->peer().address == peer.address && each->peer().uid == peer.uid;
    };
    const auto most = static_cast<std::size_t>(limits.connections_per_address);
    const bool crowded = open_.size() >= most &&
                         static_cast<std::size_t>(std::count_if(open_.begin(), open_.end(), same)) >= most;
    if (!crowded && open_.size() < std::min<std::size_t>(limits.connections, most_sockets_)) return true;
    const auto rank = [](const Connection* each) { return std::pair(each->in_request(), each->active()); };
    Connection* quietest = nullptr;
    for (Connection* each : open_) {
      if ((!crowded || same(each)) && (quietest == nullptr || rank(each) < rank(quietest))) quietest = each;
    }
    if (quietest == nullptr ||
        (quietest->in_request() && ClientSocket::Clock::now() - quietest->active() < recent_progress))
      return false;
    quietest->close();
    open_.erase(quietest);
    return true;
  }

  EventLoop& loop_;
  std::list<Listener> listeners_;
  std::set<Connection*> open_;
  /// This count includes connections that were closed to make room, but whose coroutines have not ended yet.
  std::size_t serving_ = 0;
  std::size_t most_sockets_ = most_sockets();
  std::function<void()> when_empty_;
};

HttpServer::HttpServer(EventLoop& loop, HttpHandler handler)
    : listeners_(std::make_unique<Listeners>(loop, std::move(handler))) {}

HttpServer::~HttpServer() = default;

void HttpServer::configure(std::shared_ptr<const Settings> settings, TlsContext tls) {
  listeners_->service.settings = std::move(settings);
  listeners_->service.tls = std::move(tls);
}

void HttpServer::serve(Descriptor listener) {
  listeners_->add(std::move(listener));
}

void HttpServer::drain(std::function<void()> when_empty) {
  listeners_->drain(std::move(when_empty));
}

void HttpServer::close_all() {
  listeners_->close(true);
}

}  // namespace quire
