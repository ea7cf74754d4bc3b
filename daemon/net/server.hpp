#pragma once

#include <functional>
#include <memory>

#include "conf/settings/settings.hpp"
#include "core/system/descriptor.hpp"
#include "daemon/net/http.hpp"
#include "daemon/net/loop.hpp"
#include "daemon/net/tls.hpp"

namespace quire {

using HttpHandler = std::function<Task<HttpResponse>(HttpRequest&)>;

/// What all connections share.
struct HttpService {
  HttpHandler handle;
  std::shared_ptr<const Settings> settings;
  TlsContext tls;
  bool closing = false;
};

/// Serves HTTP/1.1, both plain and under TLS on the same sockets, within the limits on connections.
class HttpServer {
 public:
  HttpServer(EventLoop& loop, HttpHandler handler);
  ~HttpServer();

  /// This must be called before the first `serve`, and again at each reload.
  void configure(std::shared_ptr<const Settings> settings, TlsContext tls);
  /// Takes a listening socket, TCP or Unix.
  void serve(Descriptor listener);
  /// Stops taking requests, and calls `when_empty` once those in progress have been answered.
  void drain(std::function<void()> when_empty);
  /// Closes every connection, even in the middle of a request.
  void close_all();

 private:
  class Listeners;
  std::unique_ptr<Listeners> listeners_;
};

}  // namespace quire
